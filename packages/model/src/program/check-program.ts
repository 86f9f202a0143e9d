import { primalErrors } from "../check/dimacs.js";
import { flatDuals, flatten, flatValues } from "../check/flat-program.js";
import { type Measurement, measure, objectiveAt } from "../check/measure.js";
import { rowErrorAt } from "../check/row-error.js";
import { primalSide } from "../check/scales.js";
import { InputError } from "../input-error.js";
import type { Program, ProgramCheck, ProgramPoint } from "./program.js";
import { senseSign } from "./shape.js";
import { validatePoint, validateProgram } from "./validate-program.js";

/** Measures a point on the program as it was given. Without duals, only feasibility is measured. */
export function checkProgram(program: Program, point: ProgramPoint): ProgramCheck {
  validateProgram(program);
  validatePoint("point", program, point);
  for (const key of ["scalars", "matrices"] as const) {
    if (!point[key] && program[key].length > 0) throw new InputError(`the point has no ${key}`);
  }
  const { scalars = [], matrices = [], duals } = point;
  if (duals) return measureProgram(program, { scalars, matrices, duals });
  const flat = flatten(program);
  const x = flatValues(program, point);
  const primal = primalSide(flat, x);
  return {
    objective: senseSign(program) * objectiveAt(flat, x) + 0,
    dualObjective: null,
    dimacs: [...primalErrors(flat, x, primal.rows), null, null, null, null],
    ...rowErrorAt(flat, primal),
  };
}

/** The objectives and the errors of a valid program at a point of its shape. */
export function measureProgram(program: Program, point: Required<ProgramPoint>): Measurement {
  const flat = flatten(program);
  const measured = measure(flat, flatValues(program, point), flatDuals(program, flat, point.duals));
  const signed = (value: number): number => senseSign(program) * value + 0;
  return {
    ...measured,
    objective: signed(measured.objective),
    dualObjective: signed(measured.dualObjective),
  };
}
