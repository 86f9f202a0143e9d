import { dot } from "../program/numbers.js";
import { psdViolation } from "../program/psd-violation.js";
import type { Dimacs } from "../result.js";
import { dualErrors, primalErrors } from "./dimacs.js";
import type { FlatProgram } from "./flat-program.js";
import { type RowError, rowErrorAt } from "./row-error.js";
import { dualSide, primalSide } from "./scales.js";

/** The point is optimal if the six DIMACS errors and `rowError` are all small. */
export interface Measurement extends RowError {
  objective: number;
  dualObjective: number;
  dimacs: Dimacs;
}

export function objectiveAt({ cost, offset, Q }: FlatProgram, x: Float64Array): number {
  let curvature = 0;
  for (let k = 0; k < Q.count; k++) curvature += Q.value[k] * x[Q.row[k]] * x[Q.col[k]];
  return offset + dot(cost, x) + curvature / 2;
}

/** The objectives are those of the minimization. */
export function measure(
  flat: FlatProgram,
  x: Float64Array,
  y: Float64Array,
  psd = psdViolation,
): Measurement {
  const [primal, dual] = [primalSide(flat, x), dualSide(flat, x, y)];
  const { errors, gap, complementarity } = dualErrors(
    flat.Q.count > 0 ? [flat.cost, flat.Q.times(x).values] : [flat.cost],
    [
      [flat.variables, x, dual.variables],
      [flat.rows, primal.rows.values, dual.rows],
    ],
    psd,
  );
  const objective = objectiveAt(flat, x);
  const dualObjective = objective - gap;
  const scale = 1 + Math.abs(objective) + Math.abs(dualObjective);
  const dimacs = [
    ...primalErrors(flat, x, primal.rows, psd),
    ...errors,
    gap / scale,
    complementarity / scale,
  ];
  return {
    objective,
    dualObjective,
    dimacs: dimacs.map((error) => (Number.isNaN(error) ? Infinity : error)) as Dimacs,
    ...rowErrorAt(flat, primal, dual, psd),
  };
}
