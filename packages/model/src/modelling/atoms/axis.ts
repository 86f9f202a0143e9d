import type { ComplexLike } from "../complex.js";
import { type Scalar, Vector } from "../expression.js";
import { joined, select } from "../graph/maps.js";
import { readAxis } from "../indexing.js";
import { type ExpressionLike, toNode } from "../operand.js";

/** A function of all entries, or with an axis one of each column (0) or of each row (1). */
export interface Reduction<Like extends ComplexLike = ExpressionLike> {
  (x: Like): Scalar;
  (X: Like, axis: 0 | 1): Vector;
}

export function alongAxis(
  x: ExpressionLike,
  axis: number | undefined,
  reduce: (x: ExpressionLike) => Scalar,
): unknown {
  if (axis === undefined) return reduce(x);
  const node = toNode(x);
  const { lines, gap, step, count } = readAxis(node.shape, axis);
  const parts = Array.from({ length: lines }, (_, line) => {
    const text = axis === 0 ? `#0[:,${line}]` : `#0[${line},:]`;
    return reduce(new Vector(select(node, [count], text, (k) => line * gap + k * step))).node;
  });
  return new Vector(joined(parts));
}

export function reduction(reduce: (x: ExpressionLike) => Scalar): Reduction {
  // A third argument is the array of `rows.map(max)`, whose index is no axis.
  return ((x: ExpressionLike, axis?: number, list?: unknown) =>
    alongAxis(x, list === undefined ? axis : undefined, reduce)) as Reduction;
}
