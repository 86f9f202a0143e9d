import { isIndex, show } from "../../checks.js";
import { InputError } from "../../input-error.js";

/** No sizes for a scalar, one for a vector, and the rows and columns of a matrix. Entries go row by row. */
export type Shape = readonly number[];

export const SCALAR: Shape = [];

/** The plain value of a scalar, a vector or a matrix. */
export type Value = number | number[] | number[][];

export function describeShape(shape: Shape): string {
  if (shape.length === 0) return "a scalar";
  return shape.length === 1 ? `a vector of length ${shape[0]}` : `a ${shape[0]} x ${shape[1]} matrix`;
}

export function entryCount(shape: Shape): number {
  return (shape[0] ?? 1) * (shape[1] ?? 1);
}

export function isSameShape(a: Shape, b: Shape): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

/** The rows and columns, where a vector is one row. */
export function asRows(shape: Shape): [rows: number, cols: number] {
  return [shape.at(-2) ?? 1, shape.at(-1) ?? 1];
}

/** The shape that holds both, by NumPy's rule: sizes are matched from the last, and a size of 1 is repeated. */
export function broadcastShape(verb: string, a: Shape, b: Shape): Shape {
  if (b.length === 0 || isSameShape(a, b)) return a;
  if (a.length === 0) return b;
  const other = asRows(b);
  const sizes = asRows(a).map((size, axis) => {
    if (size === other[axis] || size === 1 || other[axis] === 1) return Math.max(size, other[axis]);
    throw new InputError(`cannot ${verb} ${describeShape(a)} and ${describeShape(b)}`);
  });
  return sizes.slice(2 - Math.max(a.length, b.length));
}

/** Maps an entry of a broadcast shape to the entry of an operand that it repeats. */
export type Index = (at: number) => number;

const same: Index = (at) => at;
const first: Index = () => 0;

export function broadcastIndex(from: Shape, to: Shape): Index {
  if (entryCount(from) === entryCount(to)) return same;
  if (entryCount(from) === 1) return first;
  const [, cols] = asRows(to);
  return asRows(from)[0] === 1 ? (at) => at % cols : (at) => Math.floor(at / cols);
}

export function nest(values: ArrayLike<number>, shape: Shape): Value {
  if (shape.length < 2) return shape.length === 0 ? values[0] : Array.from(values);
  const [rows, cols] = shape;
  return Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => values[i * cols + j]));
}

export function requireIndex(what: string, index: number, count: number): void {
  if (!isIndex(index, count))
    throw new InputError(`${what} must be an integer from 0 to ${count - 1}, not ${show(index)}`);
}

export function requireSquare(what: string, shape: Shape): void {
  if (shape.length !== 2 || shape[0] !== shape[1])
    throw new InputError(`${what} needs a square matrix, not ${describeShape(shape)}`);
}
