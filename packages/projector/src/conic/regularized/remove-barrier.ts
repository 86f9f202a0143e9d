import { polish, Residuals } from "@sdproj/central-path";
import type { Monitor } from "@sdproj/ipm";
import { vector } from "@sdproj/kkt";
import type { ConicPoint } from "@sdproj/model";
import type { PulledProblem } from "./pulls.js";
import type { RegularizedRun } from "./regularized-run.js";

/** Keeps the Jacobian of the projection invertible. */
const DAMPING = 1e-7;
/** One pattern of roundings may by chance miss the direction in which the pull is all that holds the point. */
const ROUNDINGS = 3;

/** A solution of the problem with a pull and no barrier. */
export interface PulledSolution {
  readonly point: ConicPoint;
  /** Changes of the pulled side, the largest of which estimates its error. */
  readonly errors: readonly Float64Array[];
  readonly isExact: boolean;
}

/** Polishes a point into the solution with the pull t. */
export async function removeBarrier(
  run: RegularizedRun,
  t: number,
  from: ConicPoint,
  monitor: Monitor,
): Promise<PulledSolution | undefined> {
  const { cones, kkt, pulls } = run;
  const problem = pulls.at(t, 0);
  kkt.setPulls(problem.pulls.x, problem.pulls.z);
  const found = await polish({ problem, cones, kkt }, from, monitor, {});
  if (!found || monitor.stopped) return undefined;
  const { point, step, isExact } = found;
  return { point, isExact, errors: [step[pulls.side], ...responses(run, problem, point)] };
}

/** How far the pulled side moves for the residuals that are left, and for some roundings of their terms. */
function responses(
  { cones, kkt, pulls }: RegularizedRun,
  problem: PulledProblem,
  point: ConicPoint,
): Float64Array[] {
  const residuals = new Residuals(problem);
  residuals.update({ ...point, tau: 1, kappa: 0 });
  const v = vector.combine(point.s.slice(), 1, point.s, -1, point.z);
  for (const cone of cones) cone.project(v.slice(), v, DAMPING);
  kkt.factor(DAMPING, 0);
  const terms = { x: residuals.columnTerms, z: residuals.rowTerms };
  return Array.from({ length: 1 + ROUNDINGS }, (_, k) => {
    for (const key of ["x", "z"] as const) {
      problem.pulls[key].forEach((pull, i) => {
        const residual =
          k === 0 ? residuals[key][i] : Number.EPSILON * Math.sin(k * (i * i + 1)) * terms[key][i];
        // The damping would hide how little a pull below it holds.
        kkt.rhs[key][i] = residual * (pull ? 1 + DAMPING / pull : 1);
      });
    }
    kkt.solve(Infinity);
    return kkt.solution[pulls.side].slice();
  });
}
