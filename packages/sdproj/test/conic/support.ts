import type { AffineForm, Program, ProgramConstraint } from "sdproj";

/** A form with these coefficients on the first variables. */
export function form(coefficients: number[], constant = 0): AffineForm {
  return { constant, scalars: coefficients.map((value, j) => [j, value] as const) };
}

export function row(coefficients: number[], lower = -Infinity, upper = Infinity): ProgramConstraint {
  return { kind: "linear", name: `row ${coefficients}`, form: form(coefficients), lower, upper };
}

/** Minimizes `cost` over variables that share a lower bound. */
export function program(cost: number[], constraints: ProgramConstraint[], lower = -Infinity): Program {
  const scalars = cost.map((_, j) => ({ name: `x${j}`, lower }));
  return { sense: "minimize", objective: form(cost), scalars, matrices: [], constraints };
}

export function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Math.hypot(...Array.from(b, (value, j) => a[j] - value));
}
