import { InputError } from "../input-error.js";
import { Constraint, excess, foldOf, type ModelTarget, vanishing } from "./constraint.js";
import { asMatrixOf, Matrix, Norm, Vector, wrap } from "./expression.js";
import { requireCurvature } from "./graph/dcp.js";
import { added, broadcast, joined, negated, total } from "./graph/maps.js";
import { isZero, linear, type Node } from "./graph/node.js";
import { normNode } from "./graph/norm.js";
import { entrywiseProduct, innerProduct } from "./graph/products.js";
import { broadcastShape, describeShape, nest, requireSquare, type Shape, type Value } from "./graph/shape.js";
import { EITHER, PLUS, ZERO } from "./graph/sign.js";
import { requireHermitianNode } from "./graph/symmetry.js";
import { describe, logAsText } from "./graph/text.js";
import type { ModelResult } from "./model-result.js";
import {
  type ExpressionLike,
  type ExpressionOf,
  type Paired,
  toNode,
  type VALUE,
  type ValueOf,
} from "./operand.js";
import type { Numbers } from "./read-numbers.js";
import type { Expected } from "./sparse-constant.js";

/** A real and an imaginary part: a complex constant, an expression, or the value of one. */
export interface ComplexParts<T = ExpressionLike> {
  readonly re: T;
  readonly im: T;
}

export type ComplexLike = ExpressionLike | ComplexParts;
type PartOf<T> = T extends ComplexParts<infer Part> ? Part : T;
export type Parts = ComplexParts<Node>;

/** A complex expression, as two real ones of one shape. Its norm is that of both parts together. */
export class Complex<V extends Value> {
  static {
    logAsText(Complex);
  }

  declare readonly [VALUE]: ComplexParts<V>;
  readonly re: ExpressionOf<V>;
  readonly im: ExpressionOf<V>;

  /** @internal */
  constructor({ re, im }: Parts) {
    [this.re, this.im] = [wrap(re), wrap(im)];
  }

  get shape(): number[] {
    return this.re.shape;
  }

  plus<T extends ComplexLike>(other: T): Complex<Paired<V, PartOf<T>>> {
    return new Complex(addedParts("add", toParts(this), 1, toParts(other, this.shape)));
  }

  minus<T extends ComplexLike>(other: T): Complex<Paired<V, PartOf<T>>> {
    return new Complex(addedParts("subtract", toParts(this), -1, toParts(other, this.shape)));
  }

  /** The product entry by entry, of which one factor must be constant. */
  times<T extends ComplexLike>(factor: T): Complex<Paired<V, PartOf<T>>> {
    return new Complex(productOfParts(entrywiseProduct, toParts(this), toParts(factor, this.shape)));
  }

  /** The sum of the products of this one's conjugate entries and the other's. For matrices it is tr(A* B). */
  dot(other: ComplexLike): Complex<number> {
    return new Complex(productOfParts(innerProduct, toParts(this.conjugate()), toParts(other, this.shape)));
  }

  conjugate(): Complex<V> {
    return new Complex({ re: this.re.node, im: negated(this.im.node) });
  }

  /** Applies a real linear operation to both parts, as in `Z.map((part) => part.row(0))`. */
  map<T extends ExpressionLike>(operation: (part: ExpressionOf<V>) => T): Complex<ValueOf<T>> {
    return new Complex(toParts({ re: operation(this.re), im: operation(this.im) }));
  }

  sum(): Complex<number> {
    return new Complex(mapParts(toParts(this), total));
  }

  /** An entry of a vector or of a matrix. */
  at(index: number, col?: number): Complex<number> {
    return this.map((part) =>
      part instanceof Vector && col === undefined ? part.at(index) : matrixOf(part).at(index, col as number),
    );
  }

  transpose(): Complex<number[][]> {
    return this.map((part) => matrixOf(part).transpose());
  }

  /** The conjugate transpose. */
  adjoint(): Complex<number[][]> {
    return this.transpose().conjugate();
  }

  trace(): Complex<number> {
    return this.map((part) => matrixOf(part).trace());
  }

  norm(): Norm {
    return new Norm(normNode(joined([this.re.node, this.im.node]), false));
  }

  squaredNorm(): Norm {
    return new Norm(normNode(joined([this.re.node, this.im.node]), true));
  }

  /** Both parts are equal. The dual holds that of each part. */
  eq<T extends ComplexLike>(other: T): Constraint<ComplexParts<Paired<V, PartOf<T>>>> {
    const right = toParts(other, this.shape);
    const { re, im } = addedParts("compare", toParts(this), -1, right);
    for (const part of [re, im]) requireCurvature(part, ZERO, "but both sides of an equality must be affine");
    // The lower triangle of a Hermitian difference would only repeat the upper.
    const parts = [vanishing(re, foldOf(re, 1)), vanishing(im, foldOf(im, -1))];
    const nested = ([re, im]: readonly Float64Array[]): unknown => ({
      re: nest(re, parts[0].node.shape),
      im: nest(im, parts[0].node.shape),
    });
    return new Constraint({
      requirements: parts,
      text: () => `${this.toString()} == ${describeParts(right)}`,
      slack: (valuesOf) => nested([re, im].map((part) => valuesOf(part).map((value) => 0 - Math.abs(value)))),
      dual: nested,
    });
  }

  /** This matrix less the other is Hermitian and positive semidefinite. A scalar t stands for t I. */
  succeq(other: ComplexLike = 0): Constraint<ComplexParts<number[][]>> {
    return semidefinite(toParts(this), ">>", other);
  }

  /** The other less this matrix is Hermitian and positive semidefinite. A scalar t stands for t I. */
  preceq(other: ComplexLike = 0): Constraint<ComplexParts<number[][]>> {
    return semidefinite(toParts(this), "<<", other);
  }

  /** As for a real expression. Real numbers have no imaginary part, and the weight serves both parts. */
  near(
    value: Numbers<V> | ComplexParts<Numbers<V> | ExpressionOf<V>> | ModelResult,
    weight: Numbers<V> = 1,
  ): ModelTarget {
    return { subject: this, value, weight };
  }

  toString(): string {
    return describeParts(toParts(this));
  }

  valueOf(): never {
    return this.re.valueOf();
  }
}

/** The complex expression with these parts, which are broadcast to one shape. */
export function complex<R extends ExpressionLike, I extends ExpressionLike = number>(
  re: R,
  im?: I,
): Complex<Paired<ValueOf<R>, I>>;
export function complex<T extends ExpressionLike>(parts: ComplexParts<T>): Complex<ValueOf<T>>;
export function complex(re: unknown, im: unknown = 0): unknown {
  return new Complex(toParts(isComplex(re) ? re : { re, im }));
}

export function isComplex(value: unknown): value is ComplexParts<unknown> {
  return typeof value === "object" && value !== null && "re" in value;
}

export function toParts(value: unknown, expected?: Expected): Parts {
  const given = isComplex(value) ? value : { re: value, im: 0 };
  const re = toNode(given.re, expected);
  const im = toNode(given.im, re.shape.length > 0 ? re.shape : expected);
  const shape = broadcastShape("make a complex expression of", re.shape, im.shape);
  return { re: broadcast(re, shape), im: broadcast(im, shape) };
}

export function mapParts({ re, im }: Parts, map: (part: Node) => Node): Parts {
  return { re: map(re), im: map(im) };
}

function addedParts(verb: string, a: Parts, sign: 1 | -1, b: Parts): Parts {
  return { re: added(verb, a.re, sign, b.re), im: added(verb, a.im, sign, b.im) };
}

/** The complex form of a real bilinear map. */
export function productOfParts(times: (a: Node, b: Node) => Node, a: Parts, b: Parts): Parts {
  const both = (x: Node, y: Node, sign: 1 | -1, u: Node, v: Node): Node => {
    if (isZero(u) || isZero(v)) return times(x, y);
    if (sign === 1 && (isZero(x) || isZero(y))) return times(u, v);
    return added("add", times(x, y), sign, times(u, v));
  };
  return { re: both(a.re, b.re, -1, a.im, b.im), im: both(a.re, b.im, 1, a.im, b.re) };
}

/** [A, -B; B, A] for A + iB. It has the same eigenvalues and singular values, each twice. */
export function embedded(parts: Parts): Node {
  const { re, im } = parts;
  const [rows = 1, cols = 1] = re.shape;
  return linear(
    [2 * rows, 2 * cols],
    "complex($0, $1)",
    [re, im],
    (at, emit) => {
      const [i, j] = [Math.floor(at / (2 * cols)), at % (2 * cols)];
      const entry = (i % rows) * cols + (j % cols);
      if (i < rows === j < cols) emit(re, entry, 1);
      else emit(im, entry, i < rows ? -1 : 1);
    },
    [PLUS, EITHER],
  );
}

function semidefinite<V>(a: Parts, relation: ">>" | "<<", other: unknown): Constraint<V> {
  const { shape } = a.re;
  requireSquare("a semidefinite constraint", shape);
  const b = toParts(other, shape);
  const re = excess(a.re, relation, asMatrixOf(shape, b.re));
  const im = excess(a.im, relation, asMatrixOf(shape, b.im));
  const node = embedded({ re, im });
  requireHermitianNode("a semidefinite constraint", node);
  return new Constraint({
    requirements: [{ kind: "psd", node }],
    text: () => `${describeParts(a)} ${relation} ${describeParts(b)}`,
    slack: (valuesOf) => ({ re: nest(valuesOf(re), shape), im: nest(valuesOf(im), shape) }),
    dual: ([Z]) => hermitianDual(Z, shape),
  });
}

/** The Hermitian Y with Re tr(Y* H) = <Z, embedded(H)> for every H. */
function hermitianDual(Z: Float64Array, shape: Shape): ComplexParts<Value> {
  const [n] = shape;
  const part = (entry: (i: number, j: number) => number): Value =>
    nest(
      new Float64Array(n * n).map((_, at) => entry(Math.floor(at / n), at % n)),
      shape,
    );
  const at = (i: number, j: number): number => Z[i * 2 * n + j];
  return { re: part((i, j) => at(i, j) + at(n + i, n + j)), im: part((i, j) => at(n + i, j) - at(i, n + j)) };
}

function describeParts({ re, im }: Parts): string {
  const [real, imaginary] = [describe(re), describe(im)];
  if (isZero(im)) return real;
  const isVariable = /^[^ ]+\.re$/.test(real) && imaginary === `${real.slice(0, -3)}.im`;
  return isVariable ? real.slice(0, -3) : `complex(${real}, ${imaginary})`;
}

function matrixOf(part: { readonly shape: Shape }): Matrix {
  if (part instanceof Matrix) return part;
  throw new InputError(`this operation needs a matrix, not ${describeShape(part.shape)}`);
}
