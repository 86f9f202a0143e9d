import { Residuals, type ScaledProblem } from "@sdproj/central-path";
import type { Cone } from "@sdproj/cones";
import type { Monitor } from "@sdproj/ipm";
import { type KktSystem, vector } from "@sdproj/kkt";
import type { ConicPoint } from "@sdproj/model";
import {
  EXACT,
  LEAST_DAMPING,
  MOST_DAMPING,
  MOST_NEWTON_STEPS,
  NEWTON_PATIENCE,
  ROUNDING,
} from "./tolerances.js";
import { balance, unitsAt } from "./units.js";

/** A problem with its cones and its Newton system. */
export interface Engine {
  readonly problem: ScaledProblem;
  readonly cones: readonly Cone[];
  readonly kkt: KktSystem;
}

/** A point whose s and z are in their cones and exactly complementary, in the scaled problem's units. */
export interface Polished {
  readonly point: ConicPoint;
  /** The largest residual, relative to its own terms. */
  readonly error: number;
  /** The Newton step from the point, which estimates its error. */
  readonly step: ConicPoint;
}

/**
 * Semismooth Newton's method on s = proj(s - z). The system is singular wherever x or z is not unique, so it is damped
 * by a d that follows the residual. Returns the best point that it passed.
 */
export async function polish(
  engine: Engine,
  from: ConicPoint,
  monitor: Monitor,
): Promise<Polished | undefined> {
  const { problem, cones, kkt } = engine;
  const residuals = new Residuals(problem);
  const v = complementary(engine, from);
  let [x, d, best] = [from.x, LEAST_DAMPING, undefined as Polished | undefined];
  for (let k = 0, idle = 0; k < MOST_NEWTON_STEPS && idle < NEWTON_PATIENCE && !monitor.stopped; k++) {
    const s = new Float64Array(v.length);
    for (const cone of cones) cone.project(s, v, d);
    const point = { x, s, z: vector.combine(new Float64Array(v.length), 1, s, -1, v) };
    residuals.update({ ...point, tau: 1, kappa: 0 });
    const error = Math.max(residuals.rowError, residuals.columnError);
    if (!Number.isFinite(error)) break;
    const isProgress = !best || error < best.error / 2;
    if (best && best.error <= EXACT && !isProgress) break;
    idle = isProgress ? 0 : idle + 1;

    const damping = Math.min(Math.max(error, LEAST_DAMPING), MOST_DAMPING);
    if (damping !== d) for (const cone of cones) cone.project(s, v, damping);
    d = damping;
    if (!monitor.time("factor", () => kkt.factor(d, 0))) break;
    vector.combine(kkt.rhs.x, -1, residuals.x, 0, residuals.x);
    vector.combine(kkt.rhs.z, -1, residuals.z, 0, residuals.z);
    kkt.solveRegularized();
    const step = { x: kkt.solution.x.slice(), s: new Float64Array(v.length), z: kkt.solution.z.slice() };
    for (const cone of cones) cone.multiply(step.s, step.z);
    vector.combine(step.s, -1, step.s, 0, step.s);
    if (!best || error < best.error) best = { point, error, step };
    const { rowError: primalInfeasibility, columnError: dualInfeasibility, gap } = residuals;
    await monitor.tick({ phase: "polish", mu: 0, primalInfeasibility, dualInfeasibility, gap });
    if (error <= ROUNDING) break;
    x = vector.combine(new Float64Array(x.length), 1, x, 1, step.x);
    for (let i = 0; i < v.length; i++) v[i] += step.s[i] - step.z[i];
  }
  return best;
}

/** s - z for the nearest complementary pair, judging each of the two by its own unit. */
function complementary({ problem, cones }: Engine, point: ConicPoint): Float64Array {
  const units = unitsAt(problem, point);
  const v = balance(point, units);
  const s = new Float64Array(v.length);
  for (const cone of cones) cone.project(s, v, LEAST_DAMPING);
  return v.map((entry, i) => s[i] * units.s[i] - (s[i] - entry) * units.z[i]);
}
