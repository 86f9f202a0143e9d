import { vector } from "@sdproj/kkt";
import type { ConicPoint } from "@sdproj/model";
import { Residuals } from "../residuals.js";
import type { ScaledProblem } from "../scaling/scaled-problem.js";

/** For each row, the size of a slack that matters to the row, and of a multiplier that matters to some column. */
export interface Units {
  readonly s: Float64Array;
  readonly z: Float64Array;
}

/** Leaves `residuals` at the point. */
export function unitsAt(
  problem: ScaledProblem,
  point: ConicPoint,
  residuals: Residuals = new Residuals(problem),
): Units {
  const { A, floors, groups } = problem;
  residuals.update({ ...point, tau: 1, kappa: 0 });
  const s = vector.combine(new Float64Array(point.s.length), 1, residuals.rowTerms, 1, floors.rows);
  const influence = new Float64Array(s.length);
  for (let j = 0; j + 1 < A.start.length; j++) {
    const terms = residuals.columnTerms[j] + floors.columns[j];
    for (let p = A.start[j]; p < A.start[j + 1]; p++)
      influence[A.index[p]] = Math.max(influence[A.index[p]], Math.abs(A.value[p]) / terms);
  }
  const z = groups.shareLargest(influence);
  for (let i = 0; i < z.length; i++) z[i] = z[i] > 0 ? 1 / z[i] : 1;
  return { s, z };
}

/** s - z with each in its own unit. Its projections on the cone and the dual cone tell which of the two is zero. */
export function relativeDifference({ s, z }: ConicPoint, units: Units): Float64Array {
  const v = new Float64Array(s.length);
  for (let i = 0; i < v.length; i++) v[i] = s[i] / units.s[i] - z[i] / units.z[i];
  return v;
}
