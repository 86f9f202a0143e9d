import { InputError } from "@sdproj/model";
import { decode, quote, type ReadOptions, type Source } from "../text/decode.js";
import type { LabelledMatrix } from "./matrix-csv.js";
import { readNamedNumbers } from "./named-numbers.js";

/** Reads one positive weight for each variable of a matrix: by label where both files have them, or in order. */
export function readWeightsCsv(
  source: Source,
  { values, labels }: LabelledMatrix,
  options: ReadOptions = {},
): number[] {
  const indices = new Map(labels?.map((label, index) => [label, index]));
  const items = readNamedNumbers(decode(source, options), (name) => indices.has(name));
  if (items.length !== values.length) {
    const counts = `expected ${values.length} weights, one for each variable, but found ${items.length}`;
    throw new InputError(counts, items[items.length - 1].line);
  }
  const isInOrder = !labels || items.every(({ name }, k) => name === undefined || name === labels[k]);
  const weights = values.map(() => 0);
  items.forEach(({ name = "", value, line }, k) => {
    const index = isInOrder ? k : indices.get(name);
    if (index === undefined) throw new InputError(`${quote(name)} is not a label of the matrix`, line);
    if (weights[index] > 0) throw new InputError(`repeated entry: ${quote(name)} already has a weight`, line);
    if (value <= 0) throw new InputError(`the weight ${value} is not positive`, line);
    weights[index] = value;
  });
  return weights;
}
