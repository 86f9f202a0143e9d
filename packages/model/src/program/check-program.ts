import { dualErrors, primalErrors } from "../check/dimacs.js";
import { type FlatProgram, flatDuals, flatten, flatValues } from "../check/flat-program.js";
import { type RowError, rowErrorAt } from "../check/row-error.js";
import { dualSide, primalSide } from "../check/scales.js";
import { InputError } from "../input-error.js";
import type { Dimacs } from "../result.js";
import { dot } from "./numbers.js";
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
    objective: senseSign(program) * objectiveAt(flat, x, flat.Q.times(x).values) + 0,
    dualObjective: null,
    dimacs: [...primalErrors(flat, x, primal.rows.values), null, null, null, null],
    ...rowErrorAt(flat, primal),
  };
}

/**
 * The objectives and the errors of a valid program at a point of its shape. The point is optimal if the six DIMACS
 * errors and `rowError` are all within the tolerance.
 */
export function measureProgram(
  program: Program,
  point: Required<ProgramPoint>,
): { objective: number; dualObjective: number; dimacs: Dimacs } & RowError {
  const flat = flatten(program);
  const [x, y] = [flatValues(program, point), flatDuals(program, flat, point.duals)];
  const primal = primalSide(flat, x);
  const curvature = flat.Q.times(x).values;
  const dual = dualSide(flat, x, y);
  const { errors, gap, complementarity } = dualErrors(
    [flat.cost, curvature],
    [
      [flat.variables, x, dual.variables.values],
      [flat.rows, primal.rows.values, y],
    ],
  );
  const objective = senseSign(program) * objectiveAt(flat, x, curvature) + 0;
  const dualObjective = objective - senseSign(program) * gap;
  const scale = 1 + Math.abs(objective) + Math.abs(dualObjective);
  const dimacs = [...primalErrors(flat, x, primal.rows.values), ...errors, gap / scale, complementarity / scale];
  return {
    objective,
    dualObjective,
    dimacs: dimacs.map((error) => (Number.isNaN(error) ? Infinity : error)) as Dimacs,
    ...rowErrorAt(flat, primal, dual),
  };
}

function objectiveAt({ cost, offset }: FlatProgram, x: Float64Array, Qx: Float64Array): number {
  return offset + dot(cost, x) + dot(Qx, x) / 2;
}
