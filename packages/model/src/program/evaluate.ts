import { forScalars } from "./packed-terms.js";
import type { AffineForm, Program, ProgramConstraint, ProgramPoint, ProgramValues } from "./program.js";
import { multiplicity, senseSign, zeroValues } from "./shape.js";

type Duals = NonNullable<ProgramPoint["duals"]>;

/** The value of a form at a point, or without its constant its change along a direction. */
export function formAt(
  program: Program,
  form: AffineForm,
  { scalars, matrices }: ProgramPoint,
  isDirection = false,
): number {
  let sum = isDirection ? 0 : (form.constant ?? 0);
  forScalars(form, (variable, value) => {
    sum += value * (scalars?.[variable] ?? 0);
  });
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

/**
 * The multipliers of the variables' own bounds and cones: the objective's gradient less the constraints' times
 * their duals. With a quadratic objective they depend on the `scalars`.
 */
export function reducedCosts(program: Program, duals: Duals, scalars: ArrayLike<number>): ProgramValues {
  const sign = senseSign(program);
  const gradient = zeroValues(program);
  // A scalar's is signed as a linear constraint's dual, and a matrix's is psd in either sense.
  const add = (form: AffineForm, factor: number): void => {
    forScalars(form, (variable, value) => {
      gradient.scalars[variable] += sign * factor * value;
    });
    if (!form.matrices) return;
    for (const [variable, i, j, value] of form.matrices) {
      const { size } = program.matrices[variable];
      gradient.matrices[variable][i * size + j] += factor * value;
      if (i !== j) gradient.matrices[variable][j * size + i] += factor * value;
    }
  };
  add(program.objective, sign);
  for (const [i, j, value] of program.quadratic ?? []) {
    gradient.scalars[i] += value * scalars[j];
    if (i !== j) gradient.scalars[j] += value * scalars[i];
  }
  program.constraints.forEach((constraint, k) => {
    if (constraint.kind === "linear") add(constraint.form, -sign * duals[k][0]);
    else forForms(constraint, (form, place) => add(form, -duals[k][place]));
  });
  return gradient;
}
