import type { BlockMatrix, Problem } from "@sdproj/model";
import { maxAbs } from "../vector.js";
import { firstIndices, rowNorms } from "./entries.js";
import { congruence, equilibrate } from "./equilibrate.js";
import type { Rewrite } from "./rule.js";

/**
 * With a diagonal D, row factors r and two numbers, all powers of two so that nothing is rounded:
 *
 *     A_k <- r_k D A_k D        b <- r o b / bScale        C <- D C D / cScale
 */
export function scale(problem: Problem): Rewrite {
  const { blocks, b } = problem;
  const first = firstIndices(blocks);
  const d = equilibrate(problem, first).map(powerOfTwo);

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
