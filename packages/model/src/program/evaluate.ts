import { forScalars } from "./packed-terms.js";
import type { AffineForm, Program, ProgramConstraint, ProgramPoint } from "./program.js";
import { multiplicity } from "./shape.js";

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

/** The same constraint with each of its forms changed. */
export function mapForms(
  constraint: ProgramConstraint,
  change: (form: AffineForm) => AffineForm,
): ProgramConstraint {
  if (constraint.kind === "linear") return { ...constraint, form: change(constraint.form) };
  if (constraint.kind !== "psd") return { ...constraint, forms: constraint.forms.map(change) };
  return { ...constraint, entries: constraint.entries.map(([i, j, form]) => [i, j, change(form)]) };
}
