import { isIndex, requireFinite, requireSize, show } from "../checks.js";
import { InputError } from "../input-error.js";
import { isSparse, readMatrix, readSymmetric, type SparseMatrix } from "../matrix-input.js";
import { Affine, type Part } from "./affine.js";

/** No sizes for a scalar, one for a vector, and the rows and columns of a matrix. */
export type Shape = readonly number[];

/** The entries of a scalar, a vector or a matrix, row by row. */
export interface Grid {
  readonly shape: Shape;
  readonly entries: readonly Affine[];
}

/** With `symmetric`, one triangle stands for both. A size is needed only where the other operand does not fix it. */
export interface SparseConstant extends SparseMatrix {
  readonly rows?: number;
  readonly cols?: number;
  readonly symmetric?: boolean;
}

export function describeShape(shape: Shape): string {
  if (shape.length === 0) return "a scalar";
  return shape.length === 1 ? `a vector of length ${shape[0]}` : `a ${shape[0]} x ${shape[1]} matrix`;
}

export function entryCount(shape: Shape): number {
  return shape.reduce((product, size) => product * size, 1);
}

export function tabulate(shape: Shape, entry: (i: number, j: number) => Affine): Grid {
  const cols = shape[1] ?? 1;
  return {
    shape,
    entries: Array.from({ length: entryCount(shape) }, (_, at) => entry(Math.floor(at / cols), at % cols)),
  };
}

export function constantEntry(what: string, value: unknown): Affine {
  requireFinite(what, value);
  return Affine.of(value as number);
}

/** The nonzero entries of a sparse constant, whose missing sizes are taken from `expected`. */
export function readSparse(
  input: SparseConstant,
  expected: readonly (number | undefined)[],
): { rows: number; cols: number; triplets: (readonly number[])[] } {
  const { symmetric = false } = input;
  const rows = input.rows ?? expected[0] ?? (symmetric ? (input.cols ?? expected[1]) : undefined);
  const cols = input.cols ?? expected[1] ?? (symmetric ? rows : undefined);
  if (rows === undefined || cols === undefined) {
    throw new InputError(
      `a sparse matrix needs \`${rows === undefined ? "rows" : "cols"}\` here, beside its triplets`,
    );
  }
  requireSize("the rows of a sparse matrix", rows);
  requireSize("the cols of a sparse matrix", cols);
  if (!symmetric) return { rows, cols, triplets: readMatrix("a sparse matrix", input, rows, cols) };
  if (rows !== cols) throw new InputError(`${describeShape([rows, cols])} cannot be symmetric`);
  const upper = readSymmetric("a sparse matrix", input, rows);
  return {
    rows,
    cols,
    triplets: upper.flatMap(([i, j, value]) =>
      i === j
        ? [[i, j, value]]
        : [
            [i, j, value],
            [j, i, value],
          ],
    ),
  };
}

export function sparseGrid(input: SparseConstant, expected: readonly (number | undefined)[]): Grid {
  const { rows, cols, triplets } = readSparse(input, expected);
  const entries = new Array<Affine>(rows * cols).fill(Affine.ZERO);
  for (const [i, j, value] of triplets) entries[i * cols + j] = Affine.of(value);
  return { shape: [rows, cols], entries };
}

export function isSparseConstant(value: unknown): value is SparseConstant {
  return isSparse(value);
}

/** Pairs the entries of two grids of one shape. A scalar pairs with every entry of the other. */
export function zip(verb: string, a: Grid, b: Grid, combine: (a: Affine, b: Affine) => Affine): Grid {
  if (a.shape.length === 0)
    return { shape: b.shape, entries: b.entries.map((entry) => combine(a.entries[0], entry)) };
  if (b.shape.length > 0) requireSameShape(verb, a, b);
  return {
    shape: a.shape,
    entries: a.entries.map((entry, at) => combine(entry, b.entries[b.shape.length && at])),
  };
}

export function requireSameShape(verb: string, a: Grid, b: Grid): void {
  if (a.shape.join() === b.shape.join()) return;
  throw new InputError(`cannot ${verb} ${describeShape(a.shape)} and ${describeShape(b.shape)}`);
}

export function requireIndex(what: string, index: number, count: number): void {
  if (!isIndex(index, count))
    throw new InputError(`${what} must be an integer from 0 to ${count - 1}, not ${show(index)}`);
}

/** a b, where one of the two is a number. */
export function product(a: Affine, b: Affine): Part {
  if (a.value !== undefined) return [a.value, b];
  if (b.value !== undefined) return [b.value, a];
  throw new InputError("cannot multiply two expressions that both hold variables: the product is not linear");
}

export function total(entries: readonly Affine[]): Affine {
  return Affine.combine(entries.map((entry) => [1, entry]));
}

export function add(a: Affine, factor: number, b: Affine): Affine {
  return b === Affine.ZERO
    ? a
    : Affine.combine([
        [1, a],
        [factor, b],
      ]);
}

export function transposed({ shape: [rows, cols], entries }: Grid): Grid {
  return tabulate([cols, rows], (i, j) => entries[j * cols + i]);
}
