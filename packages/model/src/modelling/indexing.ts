import { isIndex, requireList, requireSize, show } from "../checks.js";
import { InputError } from "../input-error.js";
import { reshaped } from "./graph/maps.js";
import type { Node } from "./graph/node.js";
import { describeShape, entryCount, requireIndex, type Shape } from "./graph/shape.js";
import { abridge } from "./graph/text.js";

export function requireRange(start: number, end: number, count: number): void {
  if (Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start < end && end <= count) return;
  throw new InputError(
    `a slice needs integers with 0 <= start < end <= ${count}, not ${show(start)} and ${show(end)}`,
  );
}

/** A copy of a list of indices below `count`, and how to print it. */
export function readIndices(
  kind: string,
  indices: ArrayLike<number> | undefined,
  count: number,
  isOptional = false,
): { list: Int32Array; text: string } {
  if (isOptional && indices === undefined) return { list: new Int32Array(count).map((_, k) => k), text: ":" };
  requireList(`the ${kind} list`, indices);
  const list = Array.from(indices as ArrayLike<number>);
  if (list.length === 0) throw new InputError(`the ${kind} list must not be empty`);
  for (const index of list) if (!isIndex(index, count)) requireIndex(`each ${kind}`, index, count);
  return { list: Int32Array.from(list), text: `[${abridge(list, String)}]` };
}

/** The lines along an axis: how many there are and how far apart they start, and the step and count within each. */
export function readAxis(
  shape: Shape,
  axis: number,
): { lines: number; gap: number; step: number; count: number } {
  if (shape.length === 0) throw new InputError("a scalar has no axis");
  requireIndex(`the axis of ${describeShape(shape)}`, axis, shape.length);
  const [rows, cols = 1] = shape;
  return axis === 0
    ? { lines: cols, gap: 1, step: cols, count: rows }
    : { lines: rows, gap: cols, step: 1, count: cols };
}

export function rearranged(node: Node, shape: Shape): Node {
  if (shape.length !== 1 && shape.length !== 2)
    throw new InputError("reshape takes a length, or the rows and the columns");
  for (const size of shape) requireSize("each size", size);
  if (entryCount(shape) !== node.size)
    throw new InputError(`cannot reshape ${describeShape(node.shape)} into ${describeShape(shape)}`);
  return reshaped(node, shape, `reshape($0, ${shape.join(", ")})`);
}
