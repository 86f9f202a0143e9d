import { flatDuals, flatValues, unflatten } from "../check/flat-program.js";
import { ValidProgram } from "../check/flatten.js";
import { measureInto } from "../check/measure.js";
import { primalErrors } from "../check/primal-errors.js";
import { WorstRow } from "../check/row-error.js";
import { gradientAt, primalSide } from "../check/scales.js";
import { InputError } from "../input-error.js";
import type { Program, ProgramCheck, ProgramPoint, ProgramResult } from "./program.js";
import { psdViolation } from "./psd-violation.js";
import { senseSign } from "./shape.js";
import { validatePoint } from "./validate-program.js";

/** Measures a point on the program as it was given. Without duals, only feasibility is measured. */
export function checkProgram(program: Program, point: ProgramPoint): ProgramCheck {
  const valid = new ValidProgram(program);
  validatePoint("point", program, point);
  for (const key of ["scalars", "matrices"] as const) {
    if (!point[key] && program[key].length > 0) throw new InputError(`the point has no ${key}`);
  }
  const { flat } = valid;
  const x = flatValues(program, point);
  const worst = new WorstRow();
  const { objective, dualObjective, dimacs }: Omit<ProgramCheck, "rowError" | "worstRow"> = point.duals
    ? measureProgram(valid, x, flatDuals(program, flat, point.duals), worst)
    : {
        objective: senseSign(program) * gradientAt(flat, x).objective + 0,
        dualObjective: null,
        dimacs: [...primalErrors(flat, primalSide(flat, x), worst, psdViolation), null, null, null, null],
      };
  return { objective, dualObjective, dimacs, rowError: worst.error, worstRow: worst.place };
}

/** A result's figures, from its variables and duals as `flatValues` and `flatDuals` lay them out. */
export function measureProgram(
  { program, flat }: ValidProgram,
  x: Float64Array,
  y: Float64Array,
  worst: WorstRow,
): Pick<ProgramResult, "objective" | "dualObjective" | "dimacs" | "reducedCosts"> {
  const { objective, dualObjective, dimacs, reduced } = measureInto(worst, flat, x, y);
  const sign = senseSign(program);
  // A scalar's is signed as a linear constraint's dual, and a matrix's is psd in either sense.
  for (let j = 0; sign < 0 && j < program.scalars.length; j++) reduced[j] = 0 - reduced[j];
  return {
    objective: sign * objective + 0,
    dualObjective: sign * dualObjective + 0,
    dimacs,
    reducedCosts: unflatten(program, reduced),
  };
}
