import { Monitor } from "@sdproj/ipm";
import { vector } from "@sdproj/kkt";
import type { Backend } from "@sdproj/linalg";
import {
  type ConicLimits,
  type ConicPoint,
  type ConicProblem,
  type ConicResult,
  describeStatus,
  type Status,
  sparse,
  validateConicProblem,
  validateOptions,
} from "@sdproj/model";
import { ConicRun, type RunEnd } from "./conic-run.js";
import { requireSemidefinite } from "./convexity.js";
import { ScaledProblem } from "./scaled-problem.js";

const DEFAULT_MAX_ITERATIONS = 500;
/** A run aims this far below the tolerance, as an objective's error is several times that of the residuals. */
const MARGIN = 10;
/** A run that stalls with an error above this has found nothing to speak of. */
const ROUGH = 1e-3;

/** Some optimal solution of a conic problem, or a proof that there is none. */
export async function solveConic(
  problem: ConicProblem,
  backend: Backend,
  options: ConicLimits = {},
): Promise<ConicResult> {
  validateOptions(options);
  const monitor = new Monitor(options, DEFAULT_MAX_ITERATIONS);
  requireConvex(problem, backend);
  const { run, status } = await runToEnd(problem, backend, monitor, "solve");
  run.release();
  return conicResult(problem, run.ray ?? run.problem.unscale(run.best), status, backend, monitor);
}

/** Throws an InputError that names the first fault in the problem. */
export function requireConvex(problem: ConicProblem, backend: Backend): void {
  validateConicProblem(problem);
  if (problem.P) requireSemidefinite(problem.P, backend);
}

/**
 * Runs the loop on a valid problem. If it stalls short of the tolerance, the solution's entries differ in size in a
 * way that the data did not show, so it runs once more in the units of the point it reached. Release the run.
 */
export async function runToEnd(
  problem: ConicProblem,
  backend: Backend,
  monitor: Monitor,
  phase: string,
): Promise<{ run: ConicRun; status: Status; isRescaled: boolean }> {
  const attempt = async (guess?: ConicPoint) => {
    const scaled = monitor.time("scaling", () => new ScaledProblem(problem, guess));
    const run = new ConicRun(scaled, backend, monitor, phase);
    try {
      const end = await run.advance(monitor.tolerance / MARGIN);
      return { run, status: statusOf(run, end, monitor.tolerance), isRescaled: guess !== undefined };
    } catch (error) {
      run.release();
      throw error;
    }
  };
  const first = await attempt();
  if (first.status !== "inaccurate" && first.status !== "stalled") return first;
  const guess = first.run.problem.unscale(first.run.best);
  if (!Number.isFinite(vector.maxNorm(guess.x))) return first;
  const second = await attempt(guess).catch((error) => {
    first.run.release();
    throw error;
  });
  const isBetter = second.run.ray || second.run.error < first.run.error;
  (isBetter ? first : second).run.release();
  return isBetter ? second : { ...first, status: monitor.stopped ?? first.status };
}

function statusOf(run: ConicRun, end: RunEnd, tolerance: number): Status {
  if (run.ray) return run.ray.status;
  if (run.error <= tolerance) return "optimal";
  if (end === "iteration_limit" || end === "time_limit" || end === "aborted") return end;
  return run.error <= ROUGH ? "inaccurate" : "stalled";
}

export function conicResult(
  { P, q, b, constant = 0 }: ConicProblem,
  { x, s, z }: ConicPoint,
  status: Status,
  backend: Backend,
  { iterations, seconds, timings }: Monitor,
): ConicResult {
  const half = P
    ? vector.dot(x, sparse.addProduct(new Float64Array(x.length), sparse.mirrored(P), x)) / 2
    : 0;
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
