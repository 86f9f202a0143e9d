import { Monitor } from "@sdproj/ipm";
import { vector } from "@sdproj/kkt";
import type { Backend } from "@sdproj/linalg";
import {
  type ConicLimits,
  type ConicPoint,
  type ConicProblem,
  type ConicResult,
  describeStatus,
  type SparseColumns,
  type Status,
  validateConicProblem,
  validateOptions,
} from "@sdproj/model";
import { throughCliques } from "./chordal/index.js";
import { requireSemidefinite } from "./convexity.js";
import { runToEnd } from "./run-to-end.js";

const DEFAULT_MAX_ITERATIONS = 500;

/** Some optimal solution of a conic problem, or a proof that there is none. */
export async function solveConic(
  problem: ConicProblem,
  backend: Backend,
  options: ConicLimits = {},
): Promise<ConicResult> {
  validateOptions(options);
  const monitor = new Monitor(options, DEFAULT_MAX_ITERATIONS);
  requireConvex(problem, backend);
  return throughCliques(problem, backend, {}, async (split) => {
    const { point, status, diverging } = await runToEnd(split, backend, monitor, {
      phase: "solve",
      wanted: "solution",
    });
    return { ...conicResult(split, point, status, backend, monitor), ...(diverging && { diverging }) };
  });
}

/** Throws an InputError that names the first fault in the problem. */
export function requireConvex(problem: ConicProblem, backend: Backend): void {
  validateConicProblem(problem);
  if (problem.P) requireSemidefinite(problem.P, backend);
}

export function conicResult(
  { P, q, b, constant = 0 }: ConicProblem,
  { x, s, z }: ConicPoint,
  status: Status,
  backend: Backend,
  { iterations, seconds, timings }: Monitor,
): ConicResult {
  const half = P ? halfQuadratic(P, x) : 0;
  const [objective, dualObjective] = [constant + half + vector.dot(q, x), constant - half - vector.dot(b, z)];
  const message = describeStatus(status);
  return {
    status,
    message,
    x,
    s,
    z,
    objective,
    dualObjective,
    iterations,
    seconds,
    timings,
    backend: backend.name,
  };
}

/** x'Px / 2, from P's upper triangle. */
function halfQuadratic({ start, index, value }: SparseColumns, x: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < x.length; j++) {
    for (let p = start[j]; p < start[j + 1]; p++)
      sum += (index[p] === j ? 0.5 : 1) * value[p] * x[index[p]] * x[j];
  }
  return sum;
}
