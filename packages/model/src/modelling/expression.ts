import { isList, requireList, show } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Bounds } from "../program/program.js";
import { Affine } from "./affine.js";
import { Constraint, cone, type Numbers, requireSquare, semidefinite, type Value } from "./constraint.js";
import {
  add,
  constantEntry,
  describeShape,
  type Grid,
  isSparseConstant,
  product,
  readSparse,
  requireIndex,
  requireSameShape,
  type SparseConstant,
  sparseGrid,
  tabulate,
  total,
  transposed,
  zip,
} from "./grid.js";
import { readNumbers } from "./read-numbers.js";

export type ScalarLike = number | Scalar;
export type VectorLike = Vector | ArrayLike<ScalarLike>;
export type MatrixLike = Matrix | readonly ArrayLike<ScalarLike>[] | SparseConstant;

/** The expression whose value is a V, and what may be paired with it entry by entry. */
type ExpressionOf<V> = V extends number ? Scalar : V extends number[] ? Vector : Matrix;
type Operand<V> = ScalarLike | (V extends number ? never : V extends number[] ? VectorLike : MatrixLike);

/** An affine function of a model's variables, whose value is a V. Operations return new expressions. */
export abstract class Expression<V extends Value> {
  /** Only tells the types apart. */
  declare protected readonly valueType: V;

  /** @internal */
  readonly grid: Grid;

  /** @internal */
  constructor(grid: Grid) {
    this.grid = grid;
  }

  plus(other: Operand<V>): ExpressionOf<V> {
    return wrap(this.pair("add", other, (a, b) => add(a, 1, b)));
  }

  minus(other: Operand<V>): ExpressionOf<V> {
    return wrap(this.pair("subtract", other, (a, b) => add(a, -1, b)));
  }

  /** The product entry by entry, of which one factor must be constant. `multiply` gives the matrix product. */
  times(factor: Operand<V>): ExpressionOf<V> {
    return wrap(this.pair("multiply entry by entry", factor, (a, b) => Affine.combine([product(a, b)])));
  }

  /** The sum of all entries. */
  sum(): Scalar {
    return scalar(total(this.grid.entries));
  }

  /** The Euclidean or Frobenius norm, or a scalar's absolute value: to bound from above, or to minimize. */
  norm(): Norm {
    return new Norm(this.grid.entries, false);
  }

  squaredNorm(): Norm {
    return new Norm(this.grid.entries, true);
  }

  /** Each entry equals the other's. */
  eq(other: Operand<V>): Constraint<V> {
    return this.compare(other, { lower: 0, upper: 0 });
  }

  /** Each entry is at most the other's. */
  le(other: Operand<V>): Constraint<V> {
    return this.compare(other, { upper: 0 });
  }

  /** Each entry is at least the other's. */
  ge(other: Operand<V>): Constraint<V> {
    return this.compare(other, { lower: 0 });
  }

  /** Each entry lies between its two bounds, which may be infinite. */
  between(lower: Numbers<V>, upper: Numbers<V>): Constraint<V> {
    const [low, high] = [
      readNumbers("the lower bound", lower, this.grid.shape),
      readNumbers("the upper bound", upper, this.grid.shape),
    ];
    return new Constraint({
      kind: "linear",
      ...this.grid,
      bounds: (at) => ({ lower: low[at], upper: high[at] }),
    });
  }

  /** Stops `x + 1` and `x <= 1`, which JavaScript would otherwise turn into text or false. */
  valueOf(): never {
    throw new InputError("operators do not work on expressions: use plus, minus, times, eq, le and ge");
  }

  private pair(verb: string, other: unknown, combine: (a: Affine, b: Affine) => Affine): Grid {
    return zip(verb, this.grid, toGrid(other, this.grid.shape), combine);
  }

  private compare(other: unknown, bounds: Bounds): Constraint<V> {
    return new Constraint({
      kind: "linear",
      ...this.pair("compare", other, (a, b) => add(a, -1, b)),
      bounds: () => bounds,
    });
  }
}

export class Scalar extends Expression<number> {
  /** A scalar times a constant vector or matrix is a vector or a matrix. */
  override times(factor: ScalarLike): Scalar;
  override times(factor: VectorLike): Vector;
  override times(factor: MatrixLike): Matrix;
  override times(factor: unknown): unknown {
    return super.times(factor as ScalarLike);
  }
}

export class Vector extends Expression<number[]> {
  get length(): number {
    return this.grid.shape[0];
  }

  at(index: number): Scalar {
    requireIndex("the index", index, this.length);
    return scalar(this.grid.entries[index]);
  }

  /** The entries from `start` up to, but not including, `end`. */
  slice(start: number, end = this.length): Vector {
    requireRange(start, end, this.length);
    return new Vector({ shape: [end - start], entries: this.grid.entries.slice(start, end) });
  }

  dot(other: VectorLike): Scalar {
    return innerProduct(this.grid, toGrid(other));
  }

  *[Symbol.iterator](): Iterator<Scalar> {
    for (const entry of this.grid.entries) yield scalar(entry);
  }
}

export class Matrix extends Expression<number[][]> {
  get rows(): number {
    return this.grid.shape[0];
  }

  get cols(): number {
    return this.grid.shape[1];
  }

  at(row: number, col: number): Scalar {
    requireIndex("the row", row, this.rows);
    requireIndex("the column", col, this.cols);
    return scalar(this.entry(row, col));
  }

  row(row: number): Vector {
    requireIndex("the row", row, this.rows);
    return new Vector(tabulate([this.cols], (j) => this.entry(row, j)));
  }

  col(col: number): Vector {
    requireIndex("the column", col, this.cols);
    return new Vector(tabulate([this.rows], (i) => this.entry(i, col)));
  }

  /** The submatrix of the rows and the columns from each start up to, but not including, each end. */
  slice(rows: readonly [start: number, end: number], cols = rows): Matrix {
    requireRange(rows?.[0], rows?.[1], this.rows);
    requireRange(cols?.[0], cols?.[1], this.cols);
    return new Matrix(
      tabulate([rows[1] - rows[0], cols[1] - cols[0]], (i, j) => this.entry(rows[0] + i, cols[0] + j)),
    );
  }

  transpose(): Matrix {
    return new Matrix(transposed(this.grid));
  }

  diagonal(): Vector {
    return new Vector(tabulate([Math.min(this.rows, this.cols)], (i) => this.entry(i, i)));
  }

  trace(): Scalar {
    requireSquare("the trace", this.grid.shape);
    return this.diagonal().sum();
  }

  /** The sum of the products of matching entries. */
  dot(other: MatrixLike): Scalar {
    if (!isSparseConstant(other)) return innerProduct(this.grid, toGrid(other));
    const { rows, cols, triplets } = readSparse(other, this.grid.shape);
    requireSameShape("take the inner product of", this.grid, { shape: [rows, cols], entries: [] });
    return scalar(Affine.combine(triplets.map(([i, j, value]) => [value, this.entry(i, j)])));
  }

  /** This matrix less the other is positive semidefinite. A scalar t stands for t I. */
  succeq(other: MatrixLike | ScalarLike = 0): Constraint<number[][]> {
    return semidefinite(this.minus(this.asMatrix(other)).grid);
  }

  /** The other less this matrix is positive semidefinite. A scalar t stands for t I. */
  preceq(other: MatrixLike | ScalarLike = 0): Constraint<number[][]> {
    return semidefinite(this.asMatrix(other).minus(this).grid);
  }

  private entry(row: number, col: number): Affine {
    return this.grid.entries[row * this.cols + col];
  }

  private asMatrix(other: MatrixLike | ScalarLike): Matrix {
    const grid = toGrid(other, this.grid.shape);
    if (grid.shape.length > 0) return new Matrix(grid);
    return new Matrix(tabulate(this.grid.shape, (i, j) => (i === j ? grid.entries[0] : Affine.ZERO)));
  }
}

/** The norm of an expression, or its square. It is convex, so it can only be bounded from above or minimized. */
export class Norm {
  /** @internal */
  constructor(
    private readonly entries: readonly Affine[],
    private readonly isSquared: boolean,
  ) {}

  /** The dual is (s, v) with ||v|| <= s, for (bound, entries). For a square it is (p, q, v), for (bound, 1/2, entries). */
  le(bound: ScalarLike): Constraint<number[]> {
    const top = scalarEntry("the bound on a norm", bound);
    return this.isSquared
      ? cone("rotated", [top, Affine.of(0.5), ...this.entries])
      : cone("second_order", [top, ...this.entries]);
  }
}

export function scalar(entry: Affine): Scalar {
  return new Scalar({ shape: [], entries: [entry] });
}

export function wrap<E>(grid: Grid): E {
  return new [Scalar, Vector, Matrix][grid.shape.length](grid) as E;
}

/** The entries of an expression, or of numbers and scalars in plain arrays. */
export function toGrid(value: unknown, expected: readonly (number | undefined)[] = []): Grid {
  if (value instanceof Expression) return value.grid;
  if (value instanceof Norm)
    throw new InputError("a norm is not linear: bound it by a new variable, and use that");
  if (isSparseConstant(value)) return sparseGrid(value, expected);
  if (!isList(value)) return { shape: [], entries: [constantEntry("a constant", value)] };
  if (value.length === 0) throw new InputError("an array in an expression must not be empty");
  if (!isList(value[0])) return tabulate([value.length], (i) => scalarEntry(`entry ${i}`, value[i]));
  const rows = value as ArrayLike<ArrayLike<unknown>>;
  for (let i = 0; i < rows.length; i++) requireList(`row ${i}`, rows[i], Math.max(1, rows[0].length));
  return tabulate([rows.length, rows[0].length], (i, j) => scalarEntry(`entry (${i}, ${j})`, rows[i][j]));
}

export function scalarEntry(what: string, value: unknown): Affine {
  if (!(value instanceof Expression)) return constantEntry(what, value);
  if (value instanceof Scalar) return value.grid.entries[0];
  throw new InputError(`${what} must be a scalar, not ${describeShape(value.grid.shape)}`);
}

function innerProduct(a: Grid, b: Grid): Scalar {
  requireSameShape("take the inner product of", a, b);
  return scalar(Affine.combine(a.entries.map((entry, at) => product(entry, b.entries[at]))));
}

function requireRange(start: number, end: number, count: number): void {
  if (Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start < end && end <= count) return;
  throw new InputError(
    `a slice needs integers with 0 <= start < end <= ${count}, not ${show(start)} and ${show(end)}`,
  );
}
