import type { Monitor } from "@sdproj/ipm";
import { vector } from "@sdproj/kkt";
import { type Backend, Workspace } from "@sdproj/linalg";
import type { ConicPoint } from "@sdproj/model";
import { createIterate } from "../iterate.js";
import { Residuals } from "../residuals.js";
import { type Engine, SemismoothNewton } from "./newton-step.js";
import { longestStep } from "./step-length.js";
import {
  CURVED_EXCURSION,
  DAMPING,
  EXACT,
  INCONSISTENCY_FACTOR,
  MOST_INCONSISTENCY,
  MOST_NEWTON_STEPS,
  NEWTON_GROWTH,
  NEWTON_PATIENCE,
  POLYHEDRAL_EXACT,
  POLYHEDRAL_SETTLED,
  ROUNDING,
  SETTLED,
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
  /** The error, or for an exact point on curved cones what its step suggests. */
  readonly merit: number;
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
  /** Whether the problem's pulls soften its rows, so that they need little damping. */
  readonly isSoft?: boolean;
  /** A likely error of b, in the original units. */
  readonly uncertainty?: Float64Array;
  /** A `fullError` at which to stop short of exactness. Default 0. */
  readonly enough?: number;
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
  { bias = 1, uncertainty, isSoft, enough = 0 }: PolishOptions,
): Promise<Polished | undefined> {
  const { problem } = engine;
  const newton = new SemismoothNewton(engine, isSoft);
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
  const respond = (factor: number): Float64Array | undefined => {
    if (!change) return undefined;
    // What a soft row gives way is an error of b too.
    const given =
      isSoft && problem.pulls ? vector.times(problem.pulls.z, point.z) : new Float64Array(v.length);
    return newton.response(vector.combine(given, 1, given, factor, change));
  };
  let error = evaluate();
  let best: Polished | undefined;
  for (
    let k = 0, idle = 0;
    k < MOST_NEWTON_STEPS && (idle < NEWTON_PATIENCE || isSoft) && !monitor.stopped;
    k++
  ) {
    const isProgress = !best || error < best.error / 2;
    const isDone =
      best?.isExact &&
      !isProgress &&
      (best.error <= settled || (idle >= 2 && (newton.isPolyhedral || best.error <= 10 * SETTLED)));
    if (!Number.isFinite(error) || isDone) break;
    idle = isProgress ? 0 : idle + 1;

    const found = newton.descend(point.s, v, residuals, settled, monitor);
    if (!found) break;
    const { step } = found;
    // Where b is inexact, a residual that no step removes is the rows' disagreement with each other.
    const isInconsistent =
      found.isStuck && error <= Math.min(MOST_INCONSISTENCY, INCONSISTENCY_FACTOR * noise);
    const x = point.x.slice();
    // Among points that are all but exact, a long step tells of a worse one than a residual does.
    const merit =
      newton.isPolyhedral || error > exact
        ? error
        : Math.min(exact, Math.max(error, DAMPING * vector.maxNorm(step.x)));
    if (!best || merit < best.merit || (isInconsistent && !best.isExact)) {
      const isExact = error <= exact || isInconsistent;
      const response = isExact ? respond(isInconsistent ? Math.max(1, error / noise) : 1) : undefined;
      const copy = { x, s: point.s.slice(), z: point.z.slice() };
      best = {
        point: copy,
        error,
        fullError: residuals.error,
        step,
        isExact,
        merit,
        isFinal: error <= EXACT,
        response,
      };
    }
    const { rowError: primalInfeasibility, columnError: dualInfeasibility, gap } = residuals;
    await monitor.tick({ phase: "polish", mu: 0, primalInfeasibility, dualInfeasibility, gap });
    if (isInconsistent) return { ...best, isFinal: true };
    if (error <= ROUNDING || best.fullError <= enough) break;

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
