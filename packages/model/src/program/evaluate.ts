import type { AffineForm, Program, ProgramConstraint, ProgramPoint, ProgramValues } from "./program.js";
import { dualLength, multiplicity, senseSign, zeroValues } from "./shape.js";

type Duals = NonNullable<ProgramPoint["duals"]>;

/** The value of a form at a point, or without its constant its change along a direction. */
export function formAt(
  program: Program,
  form: AffineForm,
  { scalars, matrices }: ProgramPoint,
  isDirection = false,
): number {
  let sum = isDirection ? 0 : (form.constant ?? 0);
  for (const [variable, value] of form.scalars ?? []) sum += value * (scalars?.[variable] ?? 0);
  for (const [variable, i, j, value] of form.matrices ?? [])
    sum += multiplicity(i, j) * value * (matrices?.[variable][i * program.matrices[variable].size + j] ?? 0);
  return sum;
}

/** Visits each form of a constraint, once for each place that it has in the constraint's value and dual. */
export function forForms(
  constraint: ProgramConstraint,
  visit: (form: AffineForm, place: number) => void,
): void {
  if (constraint.kind === "linear") visit(constraint.form, 0);
  else if (constraint.kind !== "psd") constraint.forms.forEach(visit);
  else {
    for (const [i, j, form] of constraint.entries) {
      visit(form, i * constraint.size + j);
      if (i !== j) visit(form, j * constraint.size + i);
    }
  }
}

/** The value of a constraint's forms, laid out as its dual. */
export function constraintAt(
  program: Program,
  constraint: ProgramConstraint,
  point: ProgramPoint,
  isDirection = false,
): Float64Array {
  const value = new Float64Array(dualLength(constraint));
  forForms(constraint, (form, place) => {
    value[place] += formAt(program, form, point, isDirection);
  });
  return value;
}

/** The gradient of the objective to minimize, less that of each constraint times its dual, if there are duals. */
export function lagrangianGradient(program: Program, duals?: Duals): ProgramValues {
  const gradient = zeroValues(program);
  const add = (form: AffineForm, factor: number): void => {
    for (const [variable, value] of form.scalars ?? []) gradient.scalars[variable] += factor * value;
    for (const [variable, i, j, value] of form.matrices ?? []) {
      const { size } = program.matrices[variable];
      gradient.matrices[variable][i * size + j] += factor * value;
      if (i !== j) gradient.matrices[variable][j * size + i] += factor * value;
    }
  };
  add(program.objective, senseSign(program));
  duals?.forEach((dual, k) => {
    const constraint = program.constraints[k];
    const sign = constraint.kind === "linear" ? senseSign(program) : 1;
    forForms(constraint, (form, place) => add(form, -sign * dual[place]));
  });
  return gradient;
}

export function reducedCosts(program: Program, duals: Duals): ProgramValues {
  const { scalars, matrices } = lagrangianGradient(program, duals);
  return { scalars: scalars.map((value) => 0 + senseSign(program) * value), matrices };
}
