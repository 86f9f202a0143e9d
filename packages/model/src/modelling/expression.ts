import { InputError } from "../input-error.js";
import { Constraint, comparison, excess, interval, type ModelTarget, requireOrdered } from "./constraint.js";
import { CURVATURES } from "./graph/dcp.js";
import {
  added,
  entryOf,
  negated,
  scaled,
  select,
  selectMatrix,
  summed,
  total,
  transposed,
} from "./graph/maps.js";
import type { Node } from "./graph/node.js";
import { normCone, normNode } from "./graph/norm.js";
import { entrywiseProduct, innerProduct, quotient } from "./graph/products.js";
import {
  describeShape,
  isSameShape,
  nest,
  requireIndex,
  requireSquare,
  SCALAR,
  type Shape,
  type Value,
} from "./graph/shape.js";
import { requireSymmetricNode } from "./graph/symmetry.js";
import { describe, logAsText } from "./graph/text.js";
import { readAxis, readIndices, rearranged, requireRange } from "./indexing.js";
import type { ModelResult } from "./model-result.js";
import {
  type ExpressionLike,
  type ExpressionOf,
  type MatrixLike,
  type Paired,
  type ScalarLike,
  toNode,
  type VALUE,
  type VectorLike,
} from "./operand.js";
import { type Numbers, readNumbers } from "./read-numbers.js";

/**
 * A function of a model's variables, whose value is a V. Operations return new expressions. Those that go entry by
 * entry broadcast their operands as NumPy does.
 */
export abstract class Expression<V extends Value> {
  static {
    logAsText(Expression);
  }

  declare readonly [VALUE]: V;

  /** @internal */
  readonly node: Node;

  /** @internal */
  constructor(node: Node) {
    this.node = node;
  }

  /** No sizes for a scalar, the length of a vector, or the rows and columns of a matrix. */
  get shape(): number[] {
    return [...this.node.shape];
  }

  /** What the rules of disciplined convex programming can tell. */
  get curvature(): "constant" | "affine" | "convex" | "concave" | "unknown" {
    return this.node.isConstant ? "constant" : CURVATURES[this.node.curvature];
  }

  /** What is known of all entries, from the bounds of variables and parameters. */
  get sign(): "zero" | "nonnegative" | "nonpositive" | "unknown" {
    return (["zero", "nonnegative", "nonpositive", "unknown"] as const)[this.node.sign];
  }

  plus<T extends ExpressionLike>(other: T): ExpressionOf<Paired<V, T>> {
    return wrap(added("add", this.node, 1, this.operand(other)));
  }

  minus<T extends ExpressionLike>(other: T): ExpressionOf<Paired<V, T>> {
    return wrap(added("subtract", this.node, -1, this.operand(other)));
  }

  /** The product entry by entry, of which one factor must be constant. `multiply` gives the matrix product. */
  times<T extends ExpressionLike>(factor: T): ExpressionOf<Paired<V, T>> {
    if (Number.isFinite(factor)) return wrap(scaled(this.node, factor as number));
    return wrap(entrywiseProduct(this.node, this.operand(factor)));
  }

  /** The quotient entry by entry. The divisor must be constant. */
  over<T extends ExpressionLike>(divisor: T): ExpressionOf<Paired<V, T>> {
    return wrap(quotient(this.node, this.operand(divisor)));
  }

  negate(): ExpressionOf<V> {
    return wrap(negated(this.node));
  }

  /** The sum of all entries. */
  sum(): Scalar {
    return new Scalar(total(this.node));
  }

  /** The same entries, row by row, as a vector or as a matrix. */
  reshape(length: number): Vector;
  reshape(rows: number, cols: number): Matrix;
  reshape(...shape: number[]): Vector | Matrix {
    return wrap(rearranged(this.node, shape));
  }

  /** The Euclidean or Frobenius norm, or a scalar's absolute value. */
  norm(): Norm {
    return new Norm(normNode(this.node, false));
  }

  squaredNorm(): Norm {
    return new Norm(normNode(this.node, true));
  }

  /** Each entry equals the other's. Both sides must be affine. */
  eq<T extends ExpressionLike>(other: T): Constraint<Paired<V, T>> {
    return new Constraint(comparison(this.node, "==", this.operand(other)));
  }

  /** Each entry is at most the other's. This side must be convex, and the other concave. */
  le<T extends ExpressionLike>(other: T): Constraint<Paired<V, T>> {
    return new Constraint(comparison(this.node, "<=", this.operand(other)));
  }

  /** Each entry is at least the other's. This side must be concave, and the other convex. */
  ge<T extends ExpressionLike>(other: T): Constraint<Paired<V, T>> {
    return new Constraint(comparison(this.node, ">=", this.operand(other)));
  }

  /** Each entry lies between its two bounds, which may be infinite. */
  between(lower: Numbers<V>, upper: Numbers<V>): Constraint<V> {
    const { node } = this;
    const low = readNumbers("the lower bound", lower, node.shape);
    return new Constraint(interval(node, low, readNumbers("the upper bound", upper, node.shape)));
  }

  /**
   * Asks a projection for the value of this affine expression that is nearest to some numbers, to a parameter or to
   * its value in an earlier result. One weight, or one for each entry, multiplies the squared distance.
   */
  near(value: Numbers<V> | Expression<V> | ModelResult, weight: Numbers<V> = 1): ModelTarget {
    return { subject: this, value, weight };
  }

  toString(): string {
    return describe(this.node);
  }

  /** Stops `x + 1` and `x <= 1`, which JavaScript would otherwise turn into text or false. */
  valueOf(): never {
    throw new InputError("operators do not work on expressions: use plus, minus, times, eq, le and ge");
  }

  private operand(other: unknown): Node {
    return toNode(other, this.node.shape);
  }
}

/** An expression with one value. */
export class Scalar extends Expression<number> {}

/** An expression with a list of values. */
export class Vector extends Expression<number[]> {
  get length(): number {
    return this.node.size;
  }

  at(index: number): Scalar {
    requireIndex("the index", index, this.length);
    return new Scalar(entryOf(this.node, index, "#0[$n]"));
  }

  /** The entries from `start` up to, but not including, `end`. */
  slice(start: number, end = this.length): Vector {
    requireRange(start, end, this.length);
    return new Vector(select(this.node, [end - start], `#0[${start}:${end}]`, (at) => start + at));
  }

  /** The entries at these indices, which may repeat. */
  pick(indices: ArrayLike<number>): Vector {
    const { list, text } = readIndices("index", indices, this.length);
    return new Vector(select(this.node, [list.length], `#0[${text}]`, (at) => list[at]));
  }

  dot(other: VectorLike): Scalar {
    return new Scalar(innerProduct(this.node, toNode(other)));
  }

  *[Symbol.iterator](): Iterator<Scalar> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }
}

/** An expression with rows and columns. */
export class Matrix extends Expression<number[][]> {
  get rows(): number {
    return this.node.shape[0];
  }

  get cols(): number {
    return this.node.shape[1];
  }

  at(row: number, col: number): Scalar {
    requireIndex("the row", row, this.rows);
    requireIndex("the column", col, this.cols);
    return new Scalar(entryOf(this.node, row * this.cols + col, `#0[${row},${col}]`));
  }

  row(row: number): Vector {
    requireIndex("the row", row, this.rows);
    return new Vector(select(this.node, [this.cols], `#0[${row},:]`, (j) => row * this.cols + j));
  }

  col(col: number): Vector {
    requireIndex("the column", col, this.cols);
    return new Vector(select(this.node, [this.rows], `#0[:,${col}]`, (i) => i * this.cols + col));
  }

  /** The submatrix of the rows and the columns from each start up to, but not including, each end. */
  slice(rows: readonly [start: number, end: number], cols = rows): Matrix {
    requireRange(rows?.[0], rows?.[1], this.rows);
    requireRange(cols?.[0], cols?.[1], this.cols);
    const [[top, bottom], [left, right]] = [rows, cols];
    const text = `#0[${top}:${bottom},${left}:${right}]`;
    return new Matrix(
      selectMatrix(this.node, [bottom - top, right - left], text, (i, j) => (top + i) * this.cols + left + j),
    );
  }

  /** The submatrix of these rows and these columns. A missing list stands for all. */
  pick(rows?: ArrayLike<number>, cols?: ArrayLike<number>): Matrix {
    const [down, across] = [
      readIndices("row", rows, this.rows, true),
      readIndices("column", cols, this.cols, true),
    ];
    const [shape, text] = [[down.list.length, across.list.length], `#0[${down.text},${across.text}]`];
    return new Matrix(
      selectMatrix(this.node, shape, text, (i, j) => down.list[i] * this.cols + across.list[j]),
    );
  }

  /** The sum of all entries, or of each column (axis 0), or of each row (axis 1). */
  override sum(): Scalar;
  override sum(axis: 0 | 1): Vector;
  override sum(axis?: 0 | 1): Scalar | Vector {
    if (axis === undefined) return super.sum();
    const { lines, gap, step, count } = readAxis(this.node.shape, axis);
    return new Vector(summed(this.node, [lines], `sum($0, ${axis})`, (line) => [line * gap, step, count]));
  }

  transpose(): Matrix {
    return new Matrix(transposed(this.node));
  }

  diagonal(): Vector {
    const { rows, cols } = this;
    return new Vector(select(this.node, [Math.min(rows, cols)], "diagonal($0)", (i) => i * cols + i));
  }

  trace(): Scalar {
    requireSquare("the trace", this.node.shape);
    return new Scalar(summed(this.node, SCALAR, "trace($0)", () => [0, this.cols + 1, this.rows]));
  }

  /** The sum of the products of matching entries. */
  dot(other: MatrixLike): Scalar {
    return new Scalar(innerProduct(this.node, toNode(other, this.node.shape)));
  }

  /** This matrix less the other is positive semidefinite. A scalar t stands for t I. */
  succeq(other: MatrixLike | ScalarLike = 0): Constraint<number[][]> {
    return semidefinite(this.node, ">>", other);
  }

  /** The other less this matrix is positive semidefinite. A scalar t stands for t I. */
  preceq(other: MatrixLike | ScalarLike = 0): Constraint<number[][]> {
    return semidefinite(this.node, "<<", other);
  }
}

/** A bound on a norm. Its dual is a vector in a cone, and its slack is one number. */
export interface NormBound extends Constraint<number[]> {
  readonly isNormBound: true;
}

/** The norm of an expression, or its square. */
export class Norm extends Scalar {
  /** The dual is (s, v) with ||v|| <= s, for (bound, entries). For a square it is (p, q, v), for (bound, 1/2, entries). */
  override le(bound: ScalarLike): NormBound;
  override le<T extends ExpressionLike>(bound: T): Constraint<Paired<number, T>>;
  override le(bound: ExpressionLike): unknown {
    const [{ node }, top] = [this, toNode(bound)];
    if (top.shape.length > 0) return super.le(bound);
    requireOrdered(node, top);
    const isSquared = node.op.kind === "atom" && node.op.quadratic !== undefined;
    const constraint = new Constraint({
      requirements: [normCone(node.args[0], isSquared, top)],
      text: () => `${describe(node)} <= ${describe(top)}`,
      slack: (valuesOf) => valuesOf(top)[0] - valuesOf(node)[0],
    });
    return Object.assign(constraint, { isNormBound: true });
  }
}

function semidefinite(a: Node, relation: ">>" | "<<", other: unknown): Constraint<number[][]> {
  const b = toNode(other, a.shape);
  const node = excess(a, relation, asMatrixOf(a.shape, b));
  requireSymmetricNode("a semidefinite constraint", node);
  return new Constraint({
    requirements: [{ kind: "psd", node }],
    text: () => `${describe(a)} ${relation} ${describe(b)}`,
    slack: (valuesOf) => nest(valuesOf(node), node.shape),
  });
}

/** The other side of a matrix inequality, where a scalar t is t I and nothing is broadcast. */
export function asMatrixOf(shape: Shape, side: Node): Node {
  if (side.shape.length === 0) return selectMatrix(side, shape, "$0", (i, j) => (i === j ? 0 : -1));
  if (isSameShape(shape, side.shape)) return side;
  throw new InputError(`cannot compare ${describeShape(shape)} and ${describeShape(side.shape)}`);
}

export function wrap<E>(node: Node): E {
  const order = node.shape.length;
  return (order === 0 ? new Scalar(node) : order === 1 ? new Vector(node) : new Matrix(node)) as E;
}
