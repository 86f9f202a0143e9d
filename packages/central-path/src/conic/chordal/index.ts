import { vector } from "@sdproj/kkt";
import type { Backend } from "@sdproj/linalg";
import type { ConicProblem, ConicProjectOptions, ConicResult } from "@sdproj/model";
import { type Decomposition, decomposeChordal } from "./decompose.js";

/** The relative step of a difference quotient of completions, which balances its rounding against its curvature. */
const DIFFERENCE = 1e-7;

/**
 * Runs a solve, or a projection of x alone, with the sparse matrix inequalities split into their cliques. It does
 * not suit a projection of z, whose distance counts the entries that no clique holds.
 */
export async function throughCliques(
  problem: ConicProblem,
  backend: Backend,
  options: ConicProjectOptions,
  run: (problem: ConicProblem, options: ConicProjectOptions) => Promise<ConicResult>,
): Promise<ConicResult> {
  const decomposition = decomposeChordal(problem, backend);
  if (!decomposition) return run(problem, options);
  const { target, weights, auxiliary, priorities, dualMap: _, ...rest } = options;
  const n = problem.q.length;
  const padded = (v: ArrayLike<number> | undefined, filler: number): Float64Array => {
    const out = new Float64Array(decomposition.problem.q.length).fill(filler, n);
    if (v) out.set(v);
    return out;
  };
  const { nearest, ...result } = await run(decomposition.problem, {
    ...rest,
    target: { x: padded(target?.x, 0) },
    weights: { x: weights?.x && padded(weights.x, 0) },
    auxiliary: { x: padded(auxiliary?.x, 1) },
    priorities: priorities?.map((cost) => padded(cost, 0)),
  });
  return {
    ...result,
    ...decomposition.undo(result),
    ...(nearest && { nearest: undoCertificate(decomposition, nearest, n) }),
  };
}

/** exposing + t rows is semidefinite to first order in t on each clique, and so is its completion. */
function undoCertificate(
  { undoDual }: Decomposition,
  { exposing, rows, quadratic }: NonNullable<ConicResult["nearest"]>,
  n: number,
): NonNullable<ConicResult["nearest"]> {
  const whole = undoDual(exposing);
  const t = (DIFFERENCE * (vector.maxNorm(exposing) || 1)) / (vector.maxNorm(rows) || 1);
  const moved = undoDual(vector.combine(new Float64Array(rows.length), 1, exposing, t, rows));
  const slope = vector.combine(moved, 1 / t, moved, -1 / t, whole);
  return { exposing: whole, rows: undoDual(rows, slope), quadratic: quadratic.slice(0, n) };
}
