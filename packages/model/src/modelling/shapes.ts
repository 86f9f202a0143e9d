import { requireSize } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Complex, ComplexParts } from "./complex.js";
import { vanishing } from "./constraint.js";
import { type Matrix, type Vector, wrap } from "./expression.js";
import { selectMatrix, summed } from "./graph/maps.js";
import { auxiliary, constant as constantNode, linear, Node, once, RISING } from "./graph/node.js";
import { describeShape } from "./graph/shape.js";
import { EITHER, ZERO } from "./graph/sign.js";
import { sparseTable, type Table } from "./graph/table.js";
import { readAxis } from "./indexing.js";
import {
  type ExpressionLike,
  type ExpressionOf,
  type MatrixLike,
  toNode,
  type ValueOf,
  type VectorLike,
} from "./operand.js";
import { partByPart } from "./operations.js";

/** Numbers as an expression, to start a chain with or to read a large matrix only once. */
export function constant<T extends ExpressionLike>(value: T): ExpressionOf<ValueOf<T>> {
  return wrap(toNode(value));
}

/** The identity matrix of order n. */
export function identity(n: number): Matrix {
  requireSize("the order of an identity", n);
  return diag(new Float64Array(n).fill(1));
}

/** The square matrix with this diagonal. `diagonal()` goes the other way. */
export function diag(x: VectorLike): Matrix;
export function diag(x: ComplexParts<VectorLike>): Complex<number[][]>;
export function diag(x: unknown): unknown {
  return ofOne(x, (node) => {
    const { shape, size: n, table } = node;
    if (shape.length !== 1)
      throw new InputError(`diag takes a vector, not ${describeShape(shape)}; a matrix has diagonal()`);
    if (!table) return selectMatrix(node, [n, n], "diag($0)", (i, j) => (i === j ? i : -1));
    return constantNode(sparseTable(n, n, (put) => table.forNonzeros((_, j, value) => put(j, j, value))));
  });
}

/** The differences of neighbouring entries, taken `order` times: down each column (axis 0), or along each row. */
export function diff(x: VectorLike, order?: number): Vector;
export function diff(X: MatrixLike, order?: number, axis?: 0 | 1): Matrix;
export function diff<V extends number[] | number[][]>(
  x: Complex<V>,
  order?: number,
  axis?: 0 | 1,
): Complex<V>;
export function diff(x: unknown, order = 1, axis = 0): unknown {
  requireSize("the order of diff", order);
  return ofOne(x, (node) => {
    const { step, count } = readAxis(node.shape, axis);
    if (order >= count) throw new InputError(`diff of order ${order} needs more than ${count} entries`);
    const weights = [order % 2 === 0 ? 1 : -1];
    for (let k = 1; k <= order; k++) weights.push((-weights[k - 1] * (order - k + 1)) / k);
    const shape = node.shape.map((size, k) => (k === axis ? size - order : size));
    return linear(
      shape,
      order === 1 && axis === 0 ? "diff($0)" : `diff($0, ${order}, ${axis})`,
      [node],
      (at, emit) => {
        const first = axis === 0 ? at : at + order * Math.floor(at / shape[1]);
        for (let k = 0; k <= order; k++) emit(node, first + k * step, weights[k]);
      },
      [EITHER],
    );
  });
}

/** The running sums: down each column (axis 0), or along each row. */
export function cumsum(x: VectorLike): Vector;
export function cumsum(X: MatrixLike, axis?: 0 | 1): Matrix;
export function cumsum<V extends number[] | number[][]>(x: Complex<V>, axis?: 0 | 1): Complex<V>;
export function cumsum(x: unknown, axis = 0): unknown {
  return ofOne(x, (node) => runningSums(node, axis));
}

/** Written out, n running sums have n^2 / 2 terms. Beyond this n, variables with s[k] = s[k - 1] + x[k] hold them. */
const MOST_WRITTEN_OUT = 32;

function runningSums(x: Node, axis: number): Node {
  const { step, count } = readAxis(x.shape, axis);
  const place = (at: number): number => Math.floor(at / step) % count;
  const text = axis === 0 ? "cumsum($0)" : "cumsum($0, 1)";
  if (count <= MOST_WRITTEN_OUT) return summed(x, x.shape, text, (at) => [at, -step, place(at) + 1]);
  const graph = once(() => {
    const s = auxiliary(x.shape, EITHER);
    const steps = linear(x.shape, "$0", [s, x], (at, emit) => {
      emit(s, at, 1);
      if (place(at) > 0) emit(s, at - step, -1);
      emit(x, at, -1);
    });
    return { result: s, unknowns: [{ node: s }], requirements: [vanishing(steps)] };
  });
  const value = ([{ values }]: readonly Table[]): Float64Array => {
    const sums = values.slice();
    for (let at = 0; at < sums.length; at++) if (place(at) > 0) sums[at] += sums[at - step];
    return sums;
  };
  return new Node(
    x.shape,
    { kind: "atom", name: "cumsum", curvature: ZERO, value, graph },
    text,
    [x],
    RISING,
  );
}

export function ofOne(x: unknown, operation: (node: Node) => Node): unknown {
  return partByPart([x], ([part]) => operation(toNode(part)));
}
