import { isList, requireObject, show } from "../checks.js";
import { InputError } from "../input-error.js";
import { describeShape, entryCount, isSameShape, type Shape, type Value } from "./graph/shape.js";
import { isSparseConstant, readSparse, type SparseConstant } from "./sparse-constant.js";

/** Numbers for something whose value is a V. One number stands for every entry. */
export type Numbers<V> =
  | number
  | (V extends number[][]
      ? readonly ArrayLike<number>[] | SparseConstant
      : V extends number[]
        ? ArrayLike<number>
        : never);

/** One bound for all entries, or one for each. A missing or infinite bound is no bound. */
export interface VariableBounds<V extends Value> {
  readonly lower?: Numbers<V>;
  readonly upper?: Numbers<V>;
}

/** One number for each entry of the shape, row by row. They may be infinite. */
export function readNumbers(what: string, input: unknown, shape: Shape): Float64Array {
  const fault = (found: string): InputError =>
    new InputError(
      `${what} must be a number${shape.length > 0 ? ` or ${describeShape(shape)} of numbers` : ""}, not ${found}`,
    );
  if (isSparseConstant(input)) {
    const table = readSparse(input, shape);
    if (!isSameShape(table.shape, shape)) throw fault(describeShape(table.shape));
    return table.values;
  }
  const values = new Float64Array(entryCount(shape));
  let at = 0;
  const read = (value: unknown, axis: number): void => {
    if (axis === shape.length) {
      if (typeof value !== "number" || Number.isNaN(value)) throw fault(show(value));
      values[at++] = value;
      return;
    }
    if (!isList(value)) throw fault(show(value));
    if (value.length !== shape[axis]) throw fault(`an array of length ${value.length}`);
    for (let k = 0; k < value.length; k++) read(value[k], axis + 1);
  };
  read(input, typeof input === "number" ? shape.length : 0);
  return typeof input === "number" ? values.fill(input) : values;
}

export function readBounds(name: string, bounds: unknown, shape: Shape): [Float64Array, Float64Array] {
  requireObject(`the bounds of "${name}"`, bounds);
  const { lower = -Infinity, upper = Infinity, ...others } = bounds as VariableBounds<Value>;
  const [stray] = Object.keys(others);
  if (stray) throw new InputError(`the bounds of "${name}" are lower and upper, not ${stray}`);
  return [
    readNumbers(`the lower bound of "${name}"`, lower, shape),
    readNumbers(`the upper bound of "${name}"`, upper, shape),
  ];
}
