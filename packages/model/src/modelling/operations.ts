import { requireList } from "../checks.js";
import {
  Complex,
  type ComplexLike,
  type ComplexParts,
  isComplex,
  productOfParts,
  toParts,
} from "./complex.js";
import { type Matrix, type Scalar, Vector, wrap } from "./expression.js";
import { addedUp, reshaped } from "./graph/maps.js";
import { constant, type Node } from "./graph/node.js";
import { matrixProduct, pairProduct } from "./graph/products.js";
import { asRows, SCALAR, type Shape } from "./graph/shape.js";
import { sparseTable } from "./graph/table.js";
import { type MatrixLike, type ScalarLike, toNode, type VectorLike } from "./operand.js";
import { type Expected, isSparseConstant } from "./sparse-constant.js";

type AnyMatrix = MatrixLike | ComplexParts<MatrixLike>;
type AnyVector = VectorLike | ComplexParts<VectorLike>;

/** The matrix product, in which one of any two factors that meet must be constant. */
export function multiply(A: MatrixLike, x: VectorLike): Vector;
export function multiply(x: VectorLike, A: MatrixLike): Vector;
export function multiply(A: MatrixLike, B: MatrixLike, ...more: MatrixLike[]): Matrix;
export function multiply(A: AnyMatrix, x: AnyVector): Complex<number[]>;
export function multiply(x: AnyVector, A: AnyMatrix): Complex<number[]>;
export function multiply(A: AnyMatrix, B: AnyMatrix, ...more: AnyMatrix[]): Complex<number[][]>;
export function multiply(first: unknown, second: unknown, ...more: unknown[]): unknown {
  return [second, ...more].reduce((left, right) => {
    // A sparse factor takes its inner size from the other.
    if (!isSparseConstant(isComplex(left) ? left.re : left))
      return bilinear(matrixProduct, left, right, (shape) => [shape.at(-1)]);
    const { cols } = (isComplex(left) ? left.re : left) as { cols?: number };
    return bilinear(
      (b, a) => matrixProduct(a, b),
      right,
      left,
      ([rows]) => [undefined, rows],
      [cols],
    );
  }, first);
}

/** The Kronecker product, of which one factor must be constant. A vector is a column. */
export function kron(A: MatrixLike | VectorLike, B: MatrixLike | VectorLike): Matrix;
export function kron(A: ComplexLike, B: ComplexLike): Complex<number[][]>;
export function kron(A: unknown, B: unknown): unknown {
  return bilinear(kronecker, A, B, () => SCALAR);
}

function kronecker(left: Node, right: Node): Node {
  const [a, b] = [left, right].map((node) => reshaped(node, [node.shape[0] ?? 1, node.shape[1] ?? 1]));
  const [[m, n], [p, q]] = [asRows(a.shape), asRows(b.shape)];
  const [A, B] = [a.table, b.table];
  if (A && B) {
    return constant(
      sparseTable(m * p, n * q, (put) =>
        A.forNonzeros((i, j, x) => B.forNonzeros((k, l, y) => put(i * p + k, j * q + l, x * y))),
      ),
    );
  }
  const row = (at: number): number => Math.floor(at / (n * q));
  return pairProduct(
    a,
    b,
    [m * p, n * q],
    "kron($0, $1)",
    (at) => Math.floor(row(at) / p) * n + Math.floor((at % (n * q)) / q),
    (at) => (row(at) % p) * q + (at % q),
  );
}

/** Applies a product to real or complex operands. `expect` gives the second's sizes from the first's shape. */
function bilinear(
  times: (a: Node, b: Node) => Node,
  first: unknown,
  second: unknown,
  expect: (shape: Shape) => Expected,
  expected: Expected = SCALAR,
): unknown {
  if (isComplex(first) || isComplex(second)) {
    const a = toParts(first, expected);
    return new Complex(productOfParts(times, a, toParts(second, expect(a.re.shape))));
  }
  const a = toNode(first, expected);
  return wrap(times(a, toNode(second, expect(a.shape))));
}

/** The sum of scalars, of vectors or of matrices. */
export function sum(terms: Iterable<ScalarLike>): Scalar;
export function sum(terms: Iterable<VectorLike>): Vector;
export function sum(terms: Iterable<MatrixLike>): Matrix;
export function sum<V extends number | number[] | number[][]>(terms: Iterable<Complex<V>>): Complex<V>;
export function sum(terms: Iterable<unknown>): unknown {
  if (terms instanceof Vector) return terms.sum();
  if (typeof terms?.[Symbol.iterator] !== "function") requireList("the terms of a sum", terms);
  return partByPart(Array.from(terms), (items) => {
    let shape = SCALAR;
    const nodes = items.map((item) => {
      const node = toNode(item, shape);
      if (node.shape.length > shape.length) shape = node.shape;
      return node;
    });
    return addedUp(nodes);
  });
}

/** Applies a real linear operation to operands, or if any is complex to their real and then their imaginary parts. */
export function partByPart<E>(
  operands: readonly unknown[],
  operation: (operands: readonly unknown[]) => Node,
): E {
  if (!operands.some(isComplex)) return wrap(operation(operands));
  const parts = operands.map((operand) => toParts(operand));
  const [re, im] = (["re", "im"] as const).map((key) => operation(parts.map((part) => wrap(part[key]))));
  return new Complex({ re, im }) as E;
}
