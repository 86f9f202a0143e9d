import { show } from "../checks.js";
import { forForms } from "../program/evaluate.js";
import { forScalars, scalarCount } from "../program/packed-terms.js";
import type { AffineForm, Program, ProgramConstraint, ProgramPoint } from "../program/program.js";
import { dualLength, senseSign } from "../program/shape.js";
import { Triplets } from "./triplets.js";

/** A cone on consecutive entries. A psd one has all n x n of them. */
export interface FlatCone {
  readonly kind: Exclude<ProgramConstraint["kind"], "linear">;
  readonly start: number;
  readonly length: number;
  readonly exponents?: readonly number[];
}

/** What a vector must satisfy: each entry is in a cone, or else between two bounds. */
export interface Domain {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly cones: FlatCone[];
  readonly isConic: Uint8Array;
  /** The variable or constraint that an entry belongs to, as a phrase. */
  name(entry: number): string;
}

/** min x'Qx / 2 + cost'x + offset s.t. x in `variables` and Ax + constants in `rows`, unscaled and unreduced. */
export interface FlatProgram {
  readonly variables: Domain;
  readonly rows: Domain;
  readonly A: Triplets;
  readonly constants: Float64Array;
  /** Both triangles. */
  readonly Q: Triplets;
  readonly cost: Float64Array;
  readonly offset: number;
}

export function freeDomain(length: number, name: Domain["name"]): Domain {
  return {
    lower: new Float64Array(length).fill(-Infinity),
    upper: new Float64Array(length).fill(Infinity),
    cones: [],
    isConic: new Uint8Array(length),
    name,
  };
}

export function addCone(domain: Domain, cone: FlatCone): void {
  domain.cones.push(cone);
  domain.isConic.fill(1, cone.start, cone.start + cone.length);
}

/** Where each item starts when they are laid end to end from `first`, and where the last one ends. */
export function startsOf<T>(items: readonly T[], length: (item: T) => number, first = 0): Int32Array {
  const starts = new Int32Array(items.length + 1).fill(first);
  for (let k = 0; k < items.length; k++) starts[k + 1] = starts[k] + length(items[k]);
  return starts;
}

/** The item that holds an entry. */
export function ownerOf(starts: Int32Array, entry: number): number {
  return starts.findIndex((start) => start > entry) - 1;
}

/** The scalars come first and then the matrices; the rows are laid out as the duals. */
export function flatten(program: Program): FlatProgram {
  const { scalars, matrices, constraints } = program;
  const sign = senseSign(program);
  const matrixStarts = startsOf(matrices, ({ size }) => size * size, scalars.length);
  const rowStarts = startsOf(constraints, dualLength);
  const [n, m] = [matrixStarts[matrices.length], rowStarts[constraints.length]];

  const variables = freeDomain(n, (j) => {
    const { name } = j < scalars.length ? scalars[j] : matrices[ownerOf(matrixStarts, j)];
    return `variable ${show(name)}`;
  });
  scalars.forEach(({ lower = -Infinity, upper = Infinity }, j) => {
    variables.lower[j] = lower;
    variables.upper[j] = upper;
  });
  for (const [k, { size }] of matrices.entries())
    addCone(variables, { kind: "psd", start: matrixStarts[k], length: size * size });

  const append = (to: Triplets, row: number, form: AffineForm): void => {
    forScalars(form, (variable, value) => to.push(row, variable, value));
    if (!form.matrices) return;
    for (const [k, i, j, value] of form.matrices) {
      to.push(row, matrixStarts[k] + i * matrices[k].size + j, value);
      if (i !== j) to.push(row, matrixStarts[k] + j * matrices[k].size + i, value);
    }
  };
  const rows = freeDomain(m, (i) => `constraint ${show(constraints[ownerOf(rowStarts, i)].name)}`);
  let capacity = 0;
  const reserve = (form: AffineForm): void => {
    capacity += termCount(form);
  };
  for (const constraint of constraints) forForms(constraint, reserve);
  const A = new Triplets(m, n, capacity);
  const constants = new Float64Array(m);
  let start = 0;
  const addRow = (form: AffineForm, place: number): void => {
    constants[start + place] += form.constant ?? 0;
    append(A, start + place, form);
  };
  constraints.forEach((constraint, k) => {
    start = rowStarts[k];
    forForms(constraint, addRow);
    if (constraint.kind === "linear") {
      rows.lower[start] = constraint.lower ?? -Infinity;
      rows.upper[start] = constraint.upper ?? Infinity;
    } else {
      const exponents = "exponents" in constraint ? constraint.exponents : undefined;
      addCone(rows, { kind: constraint.kind, start, length: rowStarts[k + 1] - start, exponents });
    }
  });

  const Q = new Triplets(n, n, 2 * (program.quadratic?.length ?? 0));
  for (const [i, j, value] of program.quadratic ?? []) {
    Q.push(i, j, sign * value);
    if (i !== j) Q.push(j, i, sign * value);
  }
  const objective = new Triplets(1, n, termCount(program.objective));
  append(objective, 0, program.objective);
  const cost = objective.transposed().times([sign]).values;
  return { variables, rows, A, constants, Q, cost, offset: sign * (program.objective.constant ?? 0) };
}

function termCount(form: AffineForm): number {
  return scalarCount(form) + 2 * (form.matrices?.length ?? 0);
}

export function concatenate(parts: readonly ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) for (let k = 0; k < part.length; k++) whole[at++] = part[k];
  return whole;
}

/** A point's variables in the order of `flatten`. What is missing is zero. */
export function flatValues(program: Program, { scalars, matrices }: ProgramPoint): Float64Array {
  return concatenate([
    scalars ?? new Float64Array(program.scalars.length),
    ...(matrices ?? program.matrices.map(({ size }) => new Float64Array(size * size))),
  ]);
}

/** A result's duals, with the signs that they have in a minimization. */
export function flatDuals(
  program: Program,
  flat: FlatProgram,
  duals: readonly ArrayLike<number>[],
): Float64Array {
  const y = concatenate(duals);
  if (program.sense === "maximize")
    for (let i = 0; i < y.length; i++) if (!flat.rows.isConic[i]) y[i] = -y[i];
  return y;
}
