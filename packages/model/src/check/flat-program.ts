import type { Program, ProgramConstraint, ProgramPoint, ProgramValues } from "../program/program.js";
import type { Triplets } from "./triplets.js";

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

export function concatenate(parts: readonly ArrayLike<number>[]): Float64Array {
  let length = 0;
  for (let k = 0; k < parts.length; k++) length += parts[k].length;
  const whole = new Float64Array(length);
  for (let k = 0, at = 0; k < parts.length; at += parts[k++].length) {
    if (parts[k].length === 1) whole[at] = parts[k][0];
    else whole.set(parts[k], at);
  }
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

/** The way back from `flatValues`. The scalars share x if they are all of it. */
export function unflatten({ scalars, matrices }: Program, x: Float64Array): ProgramValues {
  if (matrices.length === 0) return { scalars: x, matrices: [] };
  const starts = startsOf(matrices, ({ size }) => size * size, scalars.length);
  return {
    scalars: x.slice(0, scalars.length),
    matrices: matrices.map((_, k) => x.slice(starts[k], starts[k + 1])),
  };
}
