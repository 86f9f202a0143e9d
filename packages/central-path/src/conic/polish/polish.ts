import type { Monitor } from "@sdproj/ipm";
import { vector } from "@sdproj/kkt";
import { type Backend, Workspace } from "@sdproj/linalg";
import type { ConicPoint } from "@sdproj/model";
import { createIterate } from "../iterate.js";
import { Residuals } from "../residuals.js";
import { type Engine, SemismoothNewton } from "./newton-step.js";
import {
  CURVED_EXCURSION,
  EXACT,
  INCONSISTENCY_FACTOR,
  MOST_INCONSISTENCY,
  MOST_NEWTON_STEPS,
  MOST_TRIALS,
  NEWTON_GROWTH,
  NEWTON_PATIENCE,
  POLYHEDRAL_EXACT,
  POLYHEDRAL_SETTLED,
  ROUNDING,
  SETTLED,
  SHORTEST_NEWTON_STEP,
  SLOW_NEWTON,
} from "./tolerances.js";
import { relativeDifference, unitsAt } from "./units.js";

/** A point whose s and z are in their cones and exactly complementary, in the scaled problem's units. */
export interface Polished {
  readonly point: ConicPoint;
  /** The largest residual, relative to its own terms. */
  readonly error: number;
  /** The same with the gap and DIMACS's measures, as a status needs it. */
  readonly fullError: number;
  /** Whether the point solves the problem but for rounding. */
  readonly isExact: boolean;
  /** Whether no better start would lower the error. */
  readonly isFinal: boolean;
  /** The Newton step from the point, which estimates its error. */
  readonly step: ConicPoint;
  /** How x moves if b changes by the `uncertainty`. */
  readonly response?: Float64Array;
}

export interface PolishOptions {
  /** An inequality starts as active where z is this many times s. Default 1. */
  readonly bias?: number;
  /** Runs the residuals' kernels. */
  readonly backend?: Backend;
  /** A likely error of b, in the original units. */
  readonly uncertainty?: Float64Array;
}

/** Semismooth Newton's method on s = proj(s - z). Returns the best point that it passed. */
export async function polish(
  engine: Engine,
  from: ConicPoint,
  monitor: Monitor,
  options: PolishOptions,
): Promise<Polished | undefined> {
  const space = new Workspace(options.backend);
  try {
    return await iterate(engine, from, space, monitor, options);
  } finally {
    space.release();
  }
}

async function iterate(
  engine: Engine,
  from: ConicPoint,
  space: Workspace,
  monitor: Monitor,
  { bias = 1, uncertainty }: PolishOptions,
): Promise<Polished | undefined> {
  const { problem } = engine;
  const newton = new SemismoothNewton(engine);
  const residuals = new Residuals(problem, space);
  const [exact, settled] = newton.isPolyhedral ? [POLYHEDRAL_EXACT, POLYHEDRAL_SETTLED] : [EXACT, SETTLED];
  const point = { ...createIterate(problem.q.length, problem.b.length, space), tau: 1, kappa: 0 };
  const v = space.doubles(problem.b.length);
  const evaluate = (): number => {
    newton.project(point.s, v);
    vector.combine(point.z, 1, point.s, -1, v);
    residuals.update(point);
    return Math.max(residuals.rowError, residuals.columnError);
  };

  for (const key of ["x", "s", "z"] as const) point[key].set(from[key]);
  const units = unitsAt(problem, point, residuals);
  for (let i = 0; i < v.length; i++) if (problem.groups.isInequality[i]) units.z[i] *= bias;
  // The nearest complementary pair, judging each of s and z by its own unit.
  v.set(relativeDifference(from, units));
  newton.project(point.s, v);
  for (let i = 0; i < v.length; i++) v[i] = point.s[i] * units.s[i] - (point.s[i] - v[i]) * units.z[i];

  const change = uncertainty && vector.times(uncertainty, problem.scaling.rows);
  const noise = change ? Math.max(ROUNDING, vector.maxNorm(vector.over(change, units.s))) : 0;
  const stepWith = (isShifted: boolean): ConicPoint | undefined => {
    if (isShifted !== newton.isShifted) {
      newton.shiftDamping(isShifted);
      newton.project(point.s, v);
    }
    return monitor.time("factor", () => newton.factor(point.s)) ? newton.step(residuals) : undefined;
  };
  let shiftBelow = problem.P.index.length > 0 ? Infinity : 0;
  let error = evaluate();
  let best: Polished | undefined;
  for (let k = 0, idle = 0; k < MOST_NEWTON_STEPS && idle < NEWTON_PATIENCE && !monitor.stopped; k++) {
    const isProgress = !best || error < best.error / 2;
    const isDone =
      best?.isExact &&
      !isProgress &&
      (best.error <= settled || (idle >= 2 && (newton.isPolyhedral || best.error <= 10 * SETTLED)));
    if (!Number.isFinite(error) || isDone) break;
    idle = isProgress ? 0 : idle + 1;

    const isStuckInRows = error > settled && residuals.columnError < SLOW_NEWTON * error;
    let step = stepWith(newton.isShifted);
    if (isStuckInRows && newton.leftover > SLOW_NEWTON * error && !newton.isShifted && error < shiftBelow)
      step = stepWith(true);
    // Against rows that contradict each other, less damping only sends z further.
    if (newton.isShifted && newton.leftover > error / 2 && error > settled) {
      step = stepWith(false);
      shiftBelow = error / 10;
    }
    if (!step) break;
    // Where b is inexact, a residual that no step removes is the rows' disagreement with each other.
    const isInconsistent =
      isStuckInRows &&
      newton.leftover > error / 2 &&
      error <= Math.min(MOST_INCONSISTENCY, INCONSISTENCY_FACTOR * noise);
    const x = point.x.slice();
    if (!best || error < best.error || (isInconsistent && !best.isExact)) {
      const isExact = error <= exact || isInconsistent;
      const response =
        isExact && change
          ? newton.response(change.map((entry) => entry * (isInconsistent ? Math.max(1, error / noise) : 1)))
          : undefined;
      const copy = { x, s: point.s.slice(), z: point.z.slice() };
      best = {
        point: copy,
        error,
        fullError: residuals.error,
        step,
        isExact,
        isFinal: error <= EXACT,
        response,
      };
    }
    const { rowError: primalInfeasibility, columnError: dualInfeasibility, gap } = residuals;
    await monitor.tick({ phase: "polish", mu: 0, primalInfeasibility, dualInfeasibility, gap });
    if (isInconsistent) return { ...best, isFinal: true };
    if (error <= ROUNDING) break;

    const start = v.slice();
    const along = (length: number): number => {
      vector.combine(point.x, 1, x, length, step.x);
      for (let i = 0; i < v.length; i++) v[i] = start[i] + length * (step.s[i] - step.z[i]);
      return evaluate();
    };
    const limit = Math.max(NEWTON_GROWTH * error, newton.isPolyhedral ? 0 : CURVED_EXCURSION);
    error = longestStep(along, best.error <= settled ? Infinity : limit);
  }
  return best;
}

/**
 * A wrong guess at a face sends the step far along a flat direction. It should get just across to the next face, so
 * this searches for an error a little above the limit. Past the crossing the error is about linear in the length, which
 * suits the secant method. Returns the error of the last length that it tried.
 */
function longestStep(errorAt: (length: number) => number, limit: number): number {
  let last = errorAt(1);
  let [short, long, error] = [SHORTEST_NEWTON_STEP, 1, last];
  let slope = error;
  for (let k = 0; k < MOST_TRIALS && !(error <= 2 * limit); k++) {
    const secant = long - (error - 1.5 * limit) / slope;
    const length = secant > short && secant < long ? secant : Math.sqrt(short * long);
    last = errorAt(length);
    if (last <= limit) short = length;
    else [slope, long, error] = [(error - last) / (long - length), length, last];
  }
  return last === error ? last : errorAt(long);
}
