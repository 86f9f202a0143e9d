import type { BlockMatrix, Problem, SparseEntries } from "@sdproj/model";
import { maxAbs } from "../vector.js";
import { firstIndices, rowNorms } from "./entries.js";
import type { Rewrite } from "./rule.js";

/** Each pass takes the square root of the imbalance that is left. */
const EQUILIBRATION_PASSES = 4;
/** Bounds the congruence, which also magnifies the residuals that are judged on the original data. */
const LARGEST_INDEX_SCALE = 2 ** 8;

/**
 * With a diagonal D, row factors r and two numbers, all powers of two so that nothing is rounded:
 *
 *     A_k <- r_k D A_k D        b <- r o b / bScale        C <- D C D / cScale
 */
export function scale(problem: Problem): Rewrite {
  const { blocks, b } = problem;
  const first = firstIndices(blocks);
  const d = equilibrate(problem, first);

  const A = { ...problem.A, value: congruence(problem.A, first, d) };
  const r = rowNorms(A, b.length).map((size) => 1 / powerOfTwo(size));
  for (let e = 0; e < A.value.length; e++) A.value[e] *= r[A.constraint[e]];
  const rhs = b.map((value, k) => value * r[k]);
  const bScale = powerOfTwo(maxAbs(rhs));
  const cost = congruence(problem.C, first, d);
  const cScale = powerOfTwo(maxAbs(cost));

  const lift = (M: BlockMatrix, factor: number, diagonal: Float64Array): BlockMatrix =>
    blocks.map(({ kind, size }, index) => {
      const out = new Float64Array(M[index]);
      const w = diagonal.subarray(first[index], first[index + 1]);
      for (let j = 0; j < size; j++) {
        if (kind === "diagonal") out[j] *= factor * w[j] * w[j];
        else for (let i = 0; i < size; i++) out[i + j * size] *= factor * w[i] * w[j];
      }
      return out;
    });
  const inverse = d.map((value) => 1 / value);
  return {
    problem: {
      blocks,
      A,
      b: rhs.map((value) => value / bScale),
      C: { ...problem.C, value: cost.map((value) => value / cScale) },
    },
    objectiveScale: bScale * cScale,
    liftPrimal: (X) => lift(X, bScale, d),
    liftDual: (y) => r.map((factor, k) => cScale * factor * y[k]),
    liftSlack: (S) => lift(S, cScale, inverse),
  };
}

/** The nearest power of two whose reciprocal is finite, or 1 for zero. */
function powerOfTwo(size: number): number {
  return size > 0 ? 2 ** Math.min(Math.max(Math.round(Math.log2(size)), -1000), 1000) : 1;
}

function congruence(
  { block, row, col, value }: SparseEntries,
  first: Int32Array,
  d: Float64Array,
): Float64Array {
  const out = new Float64Array(value.length);
  for (let e = 0; e < out.length; e++) {
    out[e] = value[e] * d[first[block[e]] + row[e]] * d[first[block[e]] + col[e]];
  }
  return out;
}

/** Ruiz's iteration, which brings the largest entry of each row and of each scalar variable towards 1. */
function equilibrate({ blocks, A, b }: Problem, first: Int32Array): Float64Array {
  const d = new Float64Array(first[blocks.length]).fill(1);
  if (blocks.every(({ kind }) => kind === "psd")) return d;
  for (let pass = 0; pass < EQUILIBRATION_PASSES; pass++) {
    const value = congruence(A, first, d);
    const rowLargest = new Float64Array(b.length);
    for (let e = 0; e < value.length; e++) {
      rowLargest[A.constraint[e]] = Math.max(rowLargest[A.constraint[e]], Math.abs(value[e]));
    }
    const largest = new Float64Array(d.length);
    for (let e = 0; e < value.length; e++) {
      if (blocks[A.block[e]].kind === "psd") continue;
      const index = first[A.block[e]] + A.row[e];
      largest[index] = Math.max(largest[index], Math.abs(value[e]) / rowLargest[A.constraint[e]]);
    }
    for (let index = 0; index < d.length; index++) {
      if (largest[index] > 0) d[index] = Math.min(d[index] / largest[index] ** 0.25, LARGEST_INDEX_SCALE);
    }
  }
  return d.map(powerOfTwo);
}
