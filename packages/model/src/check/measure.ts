import { psdViolation } from "../program/psd-violation.js";
import type { Dimacs } from "../result.js";
import { DualErrors } from "./dual-errors.js";
import type { FlatProgram } from "./flat-program.js";
import { primalErrors } from "./primal-errors.js";
import { type RowError, WorstRow } from "./row-error.js";
import { dualSide, gradientAt, primalSide } from "./scales.js";

/** The point is optimal if the six DIMACS errors and `rowError` are all small. */
export interface Measurement extends RowError {
  objective: number;
  dualObjective: number;
  dimacs: Dimacs;
}

/** The objectives are those of the minimization. */
export function measure(
  flat: FlatProgram,
  x: Float64Array,
  y: Float64Array,
  psd = psdViolation,
): Measurement {
  const worst = new WorstRow();
  const { objective, dualObjective, dimacs } = measureInto(worst, flat, x, y, psd);
  return { objective, dualObjective, dimacs, rowError: worst.error, worstRow: worst.place };
}

/** As `measure`, with the row errors shown to `worst`, and with the reduced costs, Qx + cost - A'y. */
export function measureInto(
  worst: WorstRow,
  flat: FlatProgram,
  x: Float64Array,
  y: Float64Array,
  psd = psdViolation,
): Omit<Measurement, keyof RowError> & { reduced: Float64Array } {
  const gradient = gradientAt(flat, x);
  const { objective, scale: costScale } = gradient;
  const primal = primalSide(flat, x);
  const dual = dualSide(flat, x, y, gradient);
  const dimacs: number[] = primalErrors(flat, primal, worst, psd);
  const errors = new DualErrors(costScale, worst, psd);
  errors.add(flat.variables, primal.variables, dual.variables);
  errors.add(flat.rows, primal.rows, dual.rows);
  const dualObjective = objective - errors.gap;
  const scale = 1 + Math.abs(objective) + Math.abs(dualObjective);
  dimacs.push(
    Math.sqrt(errors.squares) / costScale,
    errors.violation / costScale,
    errors.gap / scale,
    errors.complementarity / scale,
  );
  for (let k = 0; k < dimacs.length; k++) if (Number.isNaN(dimacs[k])) dimacs[k] = Infinity;
  return { objective, dualObjective, dimacs: dimacs as Dimacs, reduced: dual.variables.values };
}
