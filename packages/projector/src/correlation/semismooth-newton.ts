import { dot, type Monitor, norm } from "@sdproj/ipm";
import { NewtonRun } from "./newton-run.js";
import type { Slice } from "./slice.js";

/** Steps in a row that improve on nothing before the run counts as stuck. */
const PATIENCE = 4;
/**
 * Long steps in a thin set flip the signs of its small eigenvalues, and the line search then crawls. So such a set
 * is approached through wider ones, from the first width down by this ratio.
 */
const WIDENING = { thin: 1e-3, first: 0.1, ratio: 4 };

export interface SliceProjection {
  /** "empty" means that b'y > traceBound * the largest eigenvalue of A*(y), which no X in the set allows. */
  readonly outcome: "converged" | "stuck" | "stopped" | "empty";
  /** The projection of target + A*(y) onto the cone. It is psd, and lives in the space's arena. */
  readonly X: Float64Array;
  readonly y: Float64Array;
  /** ||A(X) - b|| */
  readonly residual: number;
  /** Estimates the distance from X to the true projection. Infinity unless the run converged or is stuck. */
  readonly error: number;
}

/**
 * Projects the target onto a slice of the cone, until ||A(X) - b|| <= goal, by the method of Qi and Sun: Newton's
 * method with conjugate gradients on the convex dual, theta(y) = ||(target + A*(y))+||^2 / 2 - b'y, whose gradient
 * is A(X) - b. A step costs one eigendecomposition, and the memory is four matrices.
 */
export async function projectOntoSlice(
  slice: Slice,
  target: Float64Array,
  goal: number,
  monitor: Monitor,
  mostSteps = Infinity,
): Promise<SliceProjection> {
  const run = new NewtonRun(slice, target, monitor);
  const { thickness = Infinity } = slice;
  let outcome: Outcome = "converged";
  if (thickness < WIDENING.thin) {
    for (let width = WIDENING.first; width > thickness && outcome === "converged"; width /= WIDENING.ratio) {
      run.widen(width);
      outcome = await iterate(run, slice, width, monitor);
    }
    run.widen(0);
  }
  if (outcome !== "empty") outcome = await iterate(run, slice, goal, monitor, mostSteps);
  const error = outcome === "converged" || outcome === "stuck" ? run.estimateError() : Infinity;
  return { outcome, X: run.X, y: run.y, residual: run.residual, error };
}

type Outcome = SliceProjection["outcome"];

async function iterate(
  run: NewtonRun,
  slice: Slice,
  goal: number,
  monitor: Monitor,
  mostSteps = Infinity,
): Promise<Outcome> {
  for (let [idle, best, steps] = [0, run.residual, 0]; run.residual > goal; steps++) {
    if (monitor.stopped) return "stopped";
    const { residual, value, valueNoise } = run;
    if (idle === PATIENCE || steps === mostSteps || !run.step(goal))
      return run.provesEmpty() ? "empty" : "stuck";
    idle = run.residual < best / 2 || run.value < value - valueNoise ? 0 : idle + 1;
    best = Math.min(best, run.residual);
    const primalInfeasibility = run.residual / (1 + norm(slice.b));
    const gap = Math.abs(dot(run.y, run.gradient)) / (1 + Math.abs(run.value));
    await monitor.tick({ phase: "newton", mu: 0, primalInfeasibility, dualInfeasibility: 0, gap });
    if (run.residual > residual / 2 && run.provesEmpty()) return "empty";
  }
  return Number.isNaN(run.residual) ? "stuck" : "converged";
}
