import type { Monitor } from "@sdproj/ipm";
import { vector } from "@sdproj/kkt";
import type { ConicPoint } from "@sdproj/model";
import { Residuals } from "../residuals.js";
import { type Engine, SemismoothNewton } from "./newton-step.js";
import {
  EXACT,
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
  /** The Newton step from the point, which estimates its error. */
  readonly step: ConicPoint;
  /** How x moves if b changes by the `uncertainty`. */
  readonly response?: Float64Array;
}

export interface PolishOptions {
  /** An inequality starts as active where z is this many times s. Default 1. */
  readonly bias?: number;
  /** A likely error of b, in the original units. */
  readonly uncertainty?: Float64Array;
}

/** Semismooth Newton's method on s = proj(s - z). Returns the best point that it passed. */
export async function polish(
  engine: Engine,
  from: ConicPoint,
  monitor: Monitor,
  { bias = 1, uncertainty }: PolishOptions,
): Promise<Polished | undefined> {
  const { problem } = engine;
  const newton = new SemismoothNewton(engine);
  const residuals = new Residuals(problem);
  const [exact, settled] = newton.isPolyhedral ? [POLYHEDRAL_EXACT, POLYHEDRAL_SETTLED] : [EXACT, SETTLED];
  const evaluate = (x: Float64Array, v: Float64Array) => {
    const s = newton.project(v);
    const point = { x, s, z: vector.combine(new Float64Array(v.length), 1, s, -1, v) };
    residuals.update({ ...point, tau: 1, kappa: 0 });
    return { point, v, error: Math.max(residuals.rowError, residuals.columnError) };
  };

  const units = unitsAt(problem, from, residuals);
  for (let i = 0; i < units.z.length; i++) if (problem.groups.isInequality[i]) units.z[i] *= bias;
  // The nearest complementary pair, judging each of s and z by its own unit.
  const start = relativeDifference(from, units);
  const positive = newton.project(start);
  for (let i = 0; i < start.length; i++)
    start[i] = positive[i] * units.s[i] - (positive[i] - start[i]) * units.z[i];

  let now = evaluate(from.x, start);
  let best: Polished | undefined;
  let before = Infinity;
  for (let k = 0, idle = 0; k < MOST_NEWTON_STEPS && idle < NEWTON_PATIENCE && !monitor.stopped; k++) {
    const { point, v, error } = now;
    const isProgress = !best || error < best.error / 2;
    if (!Number.isFinite(error) || (best?.isExact && !isProgress && (best.error <= settled || idle >= 2)))
      break;
    idle = isProgress ? 0 : idle + 1;

    const isSlow = error > settled && error > SLOW_NEWTON * before && error < 2 * before;
    if (isSlow && residuals.columnError < SLOW_NEWTON * error && newton.shiftDamping()) newton.project(v);
    before = error;
    if (!monitor.time("factor", () => newton.factor(point.s))) break;
    const step = newton.step(residuals);
    if (!best || error < best.error) {
      const isExact = error <= exact;
      const response =
        isExact && uncertainty ? newton.response(vector.times(uncertainty, problem.scaling.rows)) : undefined;
      best = { point, error, fullError: residuals.error, step, isExact, response };
    }
    const { rowError: primalInfeasibility, columnError: dualInfeasibility, gap } = residuals;
    await monitor.tick({ phase: "polish", mu: 0, primalInfeasibility, dualInfeasibility, gap });
    if (error <= ROUNDING) break;

    const change = vector.combine(new Float64Array(v.length), 1, step.s, -1, step.z);
    const along = (length: number) =>
      evaluate(
        vector.combine(new Float64Array(point.x.length), 1, point.x, length, step.x),
        vector.combine(new Float64Array(v.length), 1, v, length, change),
      );
    now = longestStep(along, best.error <= settled ? Infinity : NEWTON_GROWTH * error);
  }
  return best;
}

/**
 * A wrong guess at a face sends the step far along a flat direction. It should get just across to the next face, so
 * this searches for an error a little above the limit. Past the crossing the error is about linear in the length, which
 * suits the secant method. The point that it returns is the last that it tried.
 */
function longestStep<Trial extends { error: number }>(
  along: (length: number) => Trial,
  limit: number,
): Trial {
  let trial = along(1);
  if (trial.error <= limit) return trial;
  let [short, long, error] = [SHORTEST_NEWTON_STEP, 1, trial.error];
  // At first, the line through the origin, which cannot fall short of a crossing at once.
  let slope = error;
  for (let k = 0; k < MOST_TRIALS && error > 2 * limit; k++) {
    const secant = long - (error - 1.5 * limit) / slope;
    const length = secant > short && secant < long ? secant : Math.sqrt(short * long);
    trial = along(length);
    if (trial.error <= limit) short = length;
    else [slope, long, error] = [(error - trial.error) / (long - length), length, trial.error];
  }
  return trial.error === error ? trial : along(long);
}
