import type { Monitor } from "@sdproj/ipm";
import { vector } from "@sdproj/kkt";
import type { ConicPoint } from "@sdproj/model";
import { Residuals } from "../residuals.js";
import {
  BISECTIONS,
  DAMPING,
  EXACT,
  MOST_NEWTON_STEPS,
  NEWTON_GROWTH,
  NEWTON_PATIENCE,
  POLYHEDRAL_EXACT,
  POLYHEDRAL_SETTLED,
  ROUNDING,
  SETTLED,
  SHORTEST_NEWTON_STEP,
} from "../tolerances.js";
import { type Engine, newtonStep } from "./newton-step.js";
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
  /** The largest change of x per unit of error that any step made, which estimates the condition number. */
  readonly response?: Float64Array;
}

/**
 * Semismooth Newton's method on s = proj(s - z). The system is singular wherever x or z is not unique, so it is
 * damped. Returns the best point that it passed.
 */
export async function polish(
  engine: Engine,
  from: ConicPoint,
  bias: number,
  monitor: Monitor,
): Promise<Polished | undefined> {
  const { problem, cones, kkt } = engine;
  const residuals = new Residuals(problem);
  const [exact, settled] = problem.groups.isGrouped.includes(1)
    ? [EXACT, SETTLED]
    : [POLYHEDRAL_EXACT, POLYHEDRAL_SETTLED];
  const evaluate = (x: Float64Array, v: Float64Array) => {
    const s = new Float64Array(v.length);
    for (const cone of cones) cone.project(s, v, DAMPING);
    const point = { x, s, z: vector.combine(new Float64Array(v.length), 1, s, -1, v) };
    residuals.update({ ...point, tau: 1, kappa: 0 });
    return { point, v, error: Math.max(residuals.rowError, residuals.columnError) };
  };
  let now = evaluate(from.x, complementary(engine, from, bias));
  let best: Polished | undefined;
  let response: Float64Array | undefined;
  for (let k = 0, idle = 0; k < MOST_NEWTON_STEPS && idle < NEWTON_PATIENCE && !monitor.stopped; k++) {
    const { point, v, error } = now;
    const isProgress = !best || error < best.error / 2;
    if (!Number.isFinite(error) || (best?.isExact && !isProgress && (best.error <= settled || idle >= 2)))
      break;
    idle = isProgress ? 0 : idle + 1;

    if (!monitor.time("factor", () => kkt.factor(DAMPING, 0))) break;
    const step = newtonStep(engine, residuals);
    if (error > ROUNDING && (!response || vector.maxNorm(step.x) > error * vector.maxNorm(response)))
      response = step.x.map((entry) => entry / error);
    if (!best || error < best.error)
      best = { point, error, fullError: residuals.error, step, isExact: error <= exact };
    const { rowError: primalInfeasibility, columnError: dualInfeasibility, gap } = residuals;
    await monitor.tick({ phase: "polish", mu: 0, primalInfeasibility, dualInfeasibility, gap });
    if (error <= ROUNDING) break;

    const along = (length: number) =>
      evaluate(
        vector.combine(new Float64Array(point.x.length), 1, point.x, length, step.x),
        v.map((entry, i) => entry + length * (step.s[i] - step.z[i])),
      );
    now = longestStep(along, best.error <= settled ? Infinity : NEWTON_GROWTH * error);
  }
  return best && { ...best, response };
}

/**
 * A wrong guess at a face sends the step far along a flat direction. It should get just across to the next face, so
 * this bisects for where the error reaches the limit. The point that it returns is the last that it tried.
 */
function longestStep<Trial extends { error: number }>(
  along: (length: number) => Trial,
  limit: number,
): Trial {
  const whole = along(1);
  if (whole.error <= limit) return whole;
  let [short, long] = [SHORTEST_NEWTON_STEP, 1];
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = Math.sqrt(short * long);
    if (along(middle).error <= limit) short = middle;
    else long = middle;
  }
  return along(long);
}

/** s - z for the nearest complementary pair, judging each of the two by its own unit. */
function complementary({ problem, cones }: Engine, point: ConicPoint, bias: number): Float64Array {
  const units = unitsAt(problem, point);
  for (let i = 0; i < units.z.length; i++) if (problem.groups.isInequality[i]) units.z[i] *= bias;
  const v = relativeDifference(point, units);
  const s = new Float64Array(v.length);
  for (const cone of cones) cone.project(s, v, DAMPING);
  return v.map((entry, i) => s[i] * units.s[i] - (s[i] - entry) * units.z[i]);
}
