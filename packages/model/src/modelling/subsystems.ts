import { requireList, requireSize } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Complex, ComplexParts } from "./complex.js";
import type { Matrix } from "./expression.js";
import { selectMatrix, summed } from "./graph/maps.js";
import type { Node } from "./graph/node.js";
import { describeShape, requireIndex, requireSquare } from "./graph/shape.js";
import type { MatrixLike } from "./operand.js";
import { ofOne } from "./shapes.js";

/** Traces out one factor of a matrix on a tensor product of spaces with these dimensions: tr(A) B for kron(A, B) and 0. */
export function partialTrace(X: MatrixLike, dimensions: readonly number[], factor: number): Matrix;
export function partialTrace(
  X: ComplexParts<MatrixLike>,
  dimensions: readonly number[],
  factor: number,
): Complex<number[][]>;
export function partialTrace(X: unknown, dimensions: readonly number[], factor: number): unknown {
  return ofOne(X, (node) => {
    const { n, size, stride, text } = readFactor("partialTrace", node, dimensions, factor);
    const m = n / size;
    const lift = (index: number): number => Math.floor(index / stride) * stride * size + (index % stride);
    return summed(node, [m, m], text, (at) => [
      lift(Math.floor(at / m)) * n + lift(at % m),
      stride * (n + 1),
      size,
    ]);
  });
}

/** Transposes one factor of a matrix on a tensor product of spaces: kron(A', B) for kron(A, B) and 0. */
export function partialTranspose(X: MatrixLike, dimensions: readonly number[], factor: number): Matrix;
export function partialTranspose(
  X: ComplexParts<MatrixLike>,
  dimensions: readonly number[],
  factor: number,
): Complex<number[][]>;
export function partialTranspose(X: unknown, dimensions: readonly number[], factor: number): unknown {
  return ofOne(X, (node) => {
    const { n, size, stride, text } = readFactor("partialTranspose", node, dimensions, factor);
    const digit = (index: number): number => Math.floor(index / stride) % size;
    return selectMatrix(node, [n, n], text, (i, j) => {
      const shift = (digit(j) - digit(i)) * stride;
      return (i + shift) * n + j - shift;
    });
  });
}

/** The matrix's order, the factor's dimension, and how far apart the indices are that differ by 1 in that factor. */
function readFactor(
  name: string,
  { shape }: Node,
  dimensions: readonly number[],
  factor: number,
): { n: number; size: number; stride: number; text: string } {
  requireSquare(name, shape);
  requireList("the dimensions", dimensions);
  for (const size of dimensions) requireSize("each dimension", size);
  const product = (sizes: readonly number[]): number => sizes.reduce((all, size) => all * size, 1);
  if (product(dimensions) !== shape[0])
    throw new InputError(
      `the dimensions multiply to ${product(dimensions)}, but this is ${describeShape(shape)}`,
    );
  requireIndex("the factor", factor, dimensions.length);
  return {
    n: shape[0],
    size: dimensions[factor],
    stride: product(dimensions.slice(factor + 1)),
    text: `${name}($0, [${dimensions.join(", ")}], ${factor})`,
  };
}
