import { requireList } from "../checks.js";
import { InputError } from "../input-error.js";
import { Affine } from "./affine.js";
import {
  Matrix,
  type MatrixLike,
  type Scalar,
  type ScalarLike,
  toGrid,
  Vector,
  type VectorLike,
  wrap,
} from "./expression.js";
import {
  add,
  describeShape,
  type Grid,
  isSparseConstant,
  product,
  readSparse,
  tabulate,
  transposed,
  zip,
} from "./grid.js";

/** The matrix product, in which one of any two factors that meet must be constant. */
export function multiply(A: MatrixLike, x: VectorLike): Vector;
export function multiply(x: VectorLike, A: MatrixLike): Vector;
export function multiply(A: MatrixLike, B: MatrixLike, ...more: MatrixLike[]): Matrix;
export function multiply(first: unknown, second: unknown, ...more: unknown[]): Vector | Matrix {
  return [second, ...more].reduce((left, right) => wrap(multiplyPair(left, right)), first) as Vector | Matrix;
}

/** The sum of scalars, of vectors or of matrices. */
export function sum(terms: Iterable<ScalarLike>): Scalar;
export function sum(terms: Iterable<VectorLike>): Vector;
export function sum(terms: Iterable<MatrixLike>): Matrix;
export function sum(terms: Iterable<unknown>): unknown {
  let grid: Grid = { shape: [], entries: [Affine.ZERO] };
  if (typeof terms?.[Symbol.iterator] !== "function") requireList("the terms of a sum", terms);
  for (const term of terms) grid = zip("add", grid, toGrid(term, grid.shape), (a, b) => add(a, 1, b));
  return wrap(grid);
}

/** The vector of these scalars and vectors, end to end. */
export function stack(parts: readonly (ScalarLike | VectorLike)[]): Vector {
  requireList("the parts to stack", parts);
  const entries = Array.from(parts).flatMap((part) => {
    const grid = toGrid(part);
    if (grid.shape.length < 2) return grid.entries;
    throw new InputError(`stack takes scalars and vectors, not ${describeShape(grid.shape)}`);
  });
  if (entries.length === 0) throw new InputError("there is nothing to stack");
  return new Vector({ shape: [entries.length], entries });
}

/**
 * The matrix made of rows of blocks. A vector is a column, or a row where the other blocks leave it only one
 * row. A scalar t is t I, of the size that the other blocks give it, and 0 fits any shape.
 */
export function blockMatrix(blocks: readonly (readonly (ScalarLike | VectorLike | MatrixLike)[])[]): Matrix {
  requireList("the blocks", blocks);
  requireList("row 0 of the blocks", blocks[0]);
  const grids = blocks.map((row, r) => {
    requireList(`row ${r} of the blocks`, row, Math.max(1, blocks[0].length));
    return Array.from(row, (block) => toGrid(block));
  });
  const { heights, widths } = blockSizes(grids);
  const rows = grids.flatMap((row, r) =>
    Array.from({ length: heights[r] }, (_, i) =>
      row.flatMap(({ shape, entries }, c) =>
        shape.length > 0
          ? entries.slice(i * widths[c], (i + 1) * widths[c])
          : Array.from({ length: widths[c] }, (_, j) => (i === j ? entries[0] : Affine.ZERO)),
      ),
    ),
  );
  return new Matrix({ shape: [rows.length, rows[0].length], entries: rows.flat() });
}

/** Matrices fix their row's height and their column's width; then vectors do, and then multiples of I. */
function blockSizes(grids: Grid[][]): { heights: number[]; widths: number[] } {
  const [heights, widths]: number[][] = [[], []];
  const cells = grids.flatMap((row, r) => row.map((grid, c) => ({ grid, r, c })));
  const fit = ({ grid, r, c }: (typeof cells)[number], height: number, width: number): void => {
    [heights[r], widths[c]] = [heights[r] ?? height, widths[c] ?? width];
    if (heights[r] === height && widths[c] === width) return;
    throw new InputError(
      `block (${r}, ${c}) is ${describeShape(grid.shape)}, but its place is ${heights[r]} x ${widths[c]}`,
    );
  };
  const ofOrder = (order: number): typeof cells => cells.filter(({ grid }) => grid.shape.length === order);
  for (const cell of ofOrder(2)) fit(cell, cell.grid.shape[0], cell.grid.shape[1]);
  for (const cell of ofOrder(1)) {
    const [length] = cell.grid.shape;
    // Where nothing else decides, the blocks on the diagonal are square.
    const [height, width] = [heights[cell.r], widths[cell.c]];
    const isRow = (height ?? width) === undefined ? widths[cell.r] === 1 : height === 1 || width > 1;
    fit(cell, isRow ? 1 : length, isRow ? length : 1);
  }
  for (const cell of ofOrder(0).filter(({ grid }) => grid.entries[0] !== Affine.ZERO)) {
    const size = heights[cell.r] ?? widths[cell.c] ?? 1;
    fit(cell, size, size);
  }
  return { heights: grids.map((_, r) => heights[r] ?? 1), widths: grids[0].map((_, c) => widths[c] ?? 1) };
}

/** The nonzero entries of each row of a factor. */
type Rows = [col: number, entry: Affine][][];

function multiplyPair(left: unknown, right: unknown): Grid {
  // A sparse factor is never written out in full.
  if (isSparseConstant(left)) {
    const B = toGrid(right, [left.cols]);
    const { rows, cols, triplets } = readSparse(left, [undefined, B.shape[0]]);
    const A: Rows = Array.from({ length: rows }, () => []);
    for (const [i, j, value] of triplets) A[i].push([j, Affine.of(value)]);
    return multiplyRows(A, [rows, cols], B);
  }
  const A = toGrid(left);
  const B = toGrid(right, [A.shape.at(-1)]);
  if (A.shape.length === 1 && B.shape.length === 2 && A.shape[0] === B.shape[0]) {
    const turned = transposed(B);
    return multiplyRows(nonzeros(turned), turned.shape, A);
  }
  return multiplyRows(A.shape.length === 2 ? nonzeros(A) : [], A.shape, B);
}

function nonzeros({ shape: [rows, cols], entries }: Grid): Rows {
  return Array.from({ length: rows }, (_, i) =>
    entries
      .slice(i * cols, (i + 1) * cols)
      .flatMap((entry, j): Rows[number] => (entry === Affine.ZERO ? [] : [[j, entry]])),
  );
}

function multiplyRows(A: Rows, shape: Grid["shape"], B: Grid): Grid {
  if (shape.length !== 2 || shape[1] !== B.shape[0]) {
    throw new InputError(`cannot multiply ${describeShape(shape)} by ${describeShape(B.shape)}`);
  }
  const cols = B.shape[1] ?? 1;
  return tabulate([shape[0], ...B.shape.slice(1)], (i, j) =>
    Affine.combine(A[i].map(([k, entry]) => product(entry, B.entries[k * cols + j]))),
  );
}
