import { isList, show } from "../checks.js";
import { InputError } from "../input-error.js";
import { describeShape, entryCount, isSparseConstant, type Shape, sparseGrid } from "./grid.js";

/** One number for each entry of the shape, row by row. They may be infinite. */
export function readNumbers(what: string, input: unknown, shape: Shape): number[] {
  const fault = (found: string): InputError =>
    new InputError(
      `${what} must be a number${shape.length > 0 ? ` or ${describeShape(shape)} of numbers` : ""}, not ${found}`,
    );
  const read = (value: unknown, sizes: Shape): number[] => {
    if (sizes.length === 0) {
      if (typeof value !== "number" || Number.isNaN(value)) throw fault(show(value));
      return [value];
    }
    if (!isList(value)) throw fault(show(value));
    if (value.length !== sizes[0]) throw fault(`an array of length ${value.length}`);
    return Array.from(value).flatMap((item) => read(item, sizes.slice(1)));
  };
  if (typeof input === "number") return new Array(entryCount(shape)).fill(read(input, [])[0]);
  if (!isSparseConstant(input)) return read(input, shape);
  const grid = sparseGrid(input, shape);
  if (grid.shape.join() !== shape.join()) throw fault(describeShape(grid.shape));
  return grid.entries.map((entry) => entry.value as number);
}
