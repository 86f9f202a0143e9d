import type { Bounds, Program, ProgramConstraint, ProgramDuals, ProgramValues } from "./program.js";

/** The factor that turns the objective into one to minimize. */
export function senseSign(program: Program): 1 | -1 {
  return program.sense === "maximize" ? -1 : 1;
}

export function interval({ lower = -Infinity, upper = Infinity }: Bounds): [lower: number, upper: number] {
  return [lower, upper];
}

/** How many numbers a constraint's dual has. */
export function dualLength(constraint: ProgramConstraint): number {
  if (constraint.kind === "linear") return 1;
  return constraint.kind === "psd" ? constraint.size ** 2 : constraint.forms.length;
}

export function zeroValues({ scalars, matrices }: Program): ProgramValues {
  return {
    scalars: new Float64Array(scalars.length),
    matrices: matrices.map(({ size }) => new Float64Array(size * size)),
  };
}

export function zeroDuals({ constraints }: Program): ProgramDuals {
  return constraints.map((constraint) => new Float64Array(dualLength(constraint)));
}

/** The number of entries in one triangle of a matrix of order n. */
export function triangleLength(n: number): number {
  return (n * (n + 1)) / 2;
}

/** The place of entry (i, j), or of its mirror, when the upper triangle is listed column by column. */
export function triangleIndex(i: number, j: number): number {
  return triangleLength(Math.max(i, j)) + Math.min(i, j);
}

/** The entry, with i <= j, that has this `triangleIndex`. */
export function trianglePosition(index: number): [i: number, j: number] {
  const j = Math.floor((Math.sqrt(8 * index + 1) - 1) / 2);
  return [index - triangleLength(j), j];
}

/** Visits the upper triangle in the order of `triangleIndex`. */
export function forTriangle(n: number, visit: (i: number, j: number, index: number) => void): void {
  for (let j = 0, index = 0; j < n; j++) for (let i = 0; i <= j; i++) visit(i, j, index++);
}

/** How many times entry (i, j) of one triangle occurs in the whole matrix. */
export function multiplicity(i: number, j: number): number {
  return i === j ? 1 : 2;
}
