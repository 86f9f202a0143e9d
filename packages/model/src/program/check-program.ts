import { InputError } from "../input-error.js";
import type { Dimacs } from "../result.js";
import { coneMargin, quadraticKind } from "./cone-basis.js";
import { constraintAt, forForms, formAt, lagrangianGradient } from "./evaluate.js";
import { dot, maxAbs } from "./numbers.js";
import type { Bounds, Program, ProgramCheck, ProgramConstraint, ProgramPoint } from "./program.js";
import { psdViolation } from "./psd-violation.js";
import { interval, senseSign } from "./shape.js";
import { validatePoint, validateProgram } from "./validate-program.js";

/** A dual below this share of the costs may count as a residual, so that a remote bound cannot magnify noise. */
const DUAL_NOISE = 1e-7;

type FullPoint = Required<ProgramPoint>;

/** Measures a point on the program as it was given. Without duals, only feasibility is measured. */
export function checkProgram(program: Program, point: ProgramPoint): ProgramCheck {
  validateProgram(program);
  validatePoint("point", program, point);
  for (const key of ["scalars", "matrices"] as const) {
    if (!point[key] && program[key].length > 0) throw new InputError(`the point has no ${key}`);
  }
  const { scalars = [], matrices = [], duals } = point;
  if (duals) return measureProgram(program, { scalars, matrices, duals });
  const values = program.constraints.map((constraint) => constraintAt(program, constraint, point));
  const errors = primalErrors(program, { scalars, matrices }, values);
  const objective = formAt(program, program.objective, point);
  return { objective, dualObjective: null, dimacs: [...errors, null, null, null, null] };
}

/** The objectives and the six DIMACS errors of a valid program at a point of its shape. */
export function measureProgram(
  program: Program,
  point: FullPoint,
): { objective: number; dualObjective: number; dimacs: Dimacs } {
  const values = program.constraints.map((constraint) => constraintAt(program, constraint, point));
  const objective = formAt(program, program.objective, point);
  const { errors, gap, complementarity } = dualErrors(program, point, values);
  const dualObjective = objective - senseSign(program) * gap;
  const scale = 1 + Math.abs(objective) + Math.abs(dualObjective);
  const dimacs = [...primalErrors(program, point, values), ...errors, gap / scale, complementarity / scale];
  return { objective, dualObjective, dimacs: dimacs.map((e) => (Number.isNaN(e) ? Infinity : e)) as Dimacs };
}

function primalErrors(
  program: Program,
  point: Omit<FullPoint, "duals">,
  values: Float64Array[],
): [number, number] {
  let [squares, worst, largest] = [0, 0, 0];
  // A bound sets the scale only as far as the value reaches, or a remote one would excuse any violation.
  const outside = (bounds: Bounds, value: number, constant: number): number => {
    const [lower, upper] = interval(bounds);
    for (const bound of [lower, upper].filter(Number.isFinite))
      largest = Math.max(largest, Math.min(Math.abs(bound - constant), Math.abs(value - constant)));
    return Math.max(0, lower - value, value - upper);
  };
  for (const [k, bounds] of program.scalars.entries())
    worst = Math.max(worst, outside(bounds, point.scalars[k], 0));
  for (const [k, { size }] of program.matrices.entries())
    worst = Math.max(worst, psdViolation(point.matrices[k], size));
  for (const [k, constraint] of program.constraints.entries()) {
    if (constraint.kind === "linear") {
      squares += outside(constraint, values[k][0], constraint.form.constant ?? 0) ** 2;
      continue;
    }
    worst = Math.max(worst, coneViolation(constraint, values[k]));
    forForms(constraint, ({ constant = 0 }) => {
      largest = Math.max(largest, Math.abs(constant));
    });
  }
  return [Math.sqrt(squares) / (1 + largest), worst / (1 + largest)];
}

/** The gap is the complementarity plus what the residuals add to it. Both are as in a minimization. */
function dualErrors(
  program: Program,
  point: FullPoint,
  values: Float64Array[],
): { errors: [number, number]; gap: number; complementarity: number } {
  const costs = lagrangianGradient(program);
  const scale = 1 + maxAbs([costs.scalars, ...costs.matrices]);
  const reduced = lagrangianGradient(program, point.duals);
  let [squares, worst, complementarity, gap] = [0, 0, 0, 0];
  // A negative product comes from a violation, which is measured elsewhere and must not offset the others.
  const addProduct = (product: number): void => {
    gap += product;
    complementarity += Math.max(0, product);
  };
  const pair = (bounds: Bounds, value: number, dual: number): void => {
    const [lower, upper] = interval(bounds);
    const bound = dual > 0 ? lower : upper;
    const isRemote = Math.abs(value - bound) > 1 + Math.abs(value) && Math.abs(dual) <= DUAL_NOISE * scale;
    if (lower === upper) gap += dual * (value - bound);
    else if (Number.isFinite(bound) && !isRemote) addProduct(dual * (value - bound));
    else {
      squares += dual ** 2;
      gap += dual * value;
    }
  };
  for (const [k, bounds] of program.scalars.entries()) pair(bounds, point.scalars[k], reduced.scalars[k]);
  for (const [k, { size }] of program.matrices.entries()) {
    worst = Math.max(worst, psdViolation(reduced.matrices[k], size));
    addProduct(dot(reduced.matrices[k], point.matrices[k]));
  }
  for (const [k, constraint] of program.constraints.entries()) {
    if (constraint.kind === "linear") pair(constraint, values[k][0], senseSign(program) * point.duals[k][0]);
    else {
      worst = Math.max(worst, coneViolation(constraint, point.duals[k]));
      addProduct(dot(values[k], point.duals[k]));
    }
  }
  return {
    errors: [Math.sqrt(squares) / scale, worst / scale],
    gap,
    complementarity,
  };
}

function coneViolation(
  constraint: Exclude<ProgramConstraint, { kind: "linear" }>,
  v: ArrayLike<number>,
): number {
  return constraint.kind === "psd"
    ? psdViolation(v, constraint.size)
    : Math.max(0, -coneMargin(quadraticKind(constraint), v));
}
