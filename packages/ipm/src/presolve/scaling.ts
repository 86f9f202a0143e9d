import type { Block, BlockMatrix, ConstraintEntries, Problem } from "@sdproj/model";
import { maxAbs, powerOfTwo } from "../vector.js";
import { firstIndices, rowNorms } from "./entries.js";
import { congruence, equilibrate } from "./equilibrate.js";
import type { Rewrite } from "./rule.js";

/**
 * With a diagonal D, row factors r and two numbers, all powers of two so that nothing is rounded:
 *
 *     A_k <- r_k D A_k D        b <- r o b / bScale        C <- D C D / cScale
 */
export function scale(problem: Problem, keepCosts: boolean): Rewrite {
  const { blocks, b } = problem;
  const first = firstIndices(blocks);
  const d = equilibrate(problem, first, keepCosts).map(powerOfTwo);

  const turned = { ...problem.A, value: congruence(problem.A, first, d) };
  const r = rowNorms(turned, b.length).map((size) => 1 / powerOfTwo(size));
  const A = { ...turned, value: scaleRows(turned, r) };
  const rhs = b.map((value, k) => value * r[k]);
  const bScale = powerOfTwo(maxAbs(rhs));
  const cost = congruence(problem.C, first, d);
  const cScale = powerOfTwo(maxAbs(cost));

  const lift = (M: BlockMatrix, factor: number, diagonal: Float64Array): BlockMatrix =>
    blocks.map(({ kind }, j) => scaleBlock(kind, M[j], factor, diagonal.subarray(first[j], first[j + 1])));
  const inverse = d.map((value) => 1 / value);
  return {
    problem: {
      blocks,
      A,
      b: rhs.map((value) => value / bScale),
      C: { ...problem.C, value: cost.map((value) => value / cScale) },
    },
    objectiveScale: bScale * cScale,
    slackScale: cScale * maxAbs(inverse) ** 2,
    liftPrimal: (X) => lift(X, bScale, d),
    liftDual: (y) => r.map((factor, k) => cScale * factor * y[k]),
    liftSlack: (S) => lift(S, cScale, inverse),
  };
}

function scaleRows({ constraint, value }: ConstraintEntries, r: Float64Array): Float64Array {
  const out = new Float64Array(value.length);
  for (let e = 0; e < out.length; e++) out[e] = value[e] * r[constraint[e]];
  return out;
}

/** factor W M W, for the diagonal w of W. */
function scaleBlock(kind: Block["kind"], M: Float64Array, factor: number, w: Float64Array): Float64Array {
  if (kind === "diagonal") return M.map((value, i) => value * factor * w[i] * w[i]);
  const n = w.length;
  const out = new Float64Array(n * n);
  for (let j = 0, at = 0; j < n; j++) {
    const column = factor * w[j];
    for (let i = 0; i < n; i++, at++) out[at] = M[at] * column * w[i];
  }
  return out;
}
