import { type Block, blockLength } from "@sdproj/model";
import { areMirrored } from "../symmetry.js";
import { Lazy } from "./json-chunks.js";
import type { JsonNode } from "./json-node.js";

/** A psd block is a list of rows, and any other a list of numbers. One number may stand without its list. */
export function readArray(node: JsonNode, shape: Block): Float64Array {
  const { kind, size } = shape;
  if (size === 1 && !Array.isArray(node.value)) return Float64Array.of(node.number());
  if (kind === "diagonal") return node.numbers(size);
  const rows = node.map((row) => row.numbers(size), size);
  const out = new Float64Array(blockLength(shape));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      if (!areMirrored(rows[i][j], rows[j][i], Math.abs(rows[i][i]) + Math.abs(rows[j][j]))) {
        throw node
          .item(i)
          .item(j)
          .error(`is ${rows[i][j]} but its mirror image is ${rows[j][i]}: not symmetric`);
      }
      out[i * size + j] = out[j * size + i] = rows[j][i];
    }
  }
  return out;
}

export function arrayDocument(values: Float64Array, { kind, size }: Block): Float64Array | Lazy {
  if (kind === "diagonal") return values;
  return new Lazy(size, (i) => values.subarray(i * size, (i + 1) * size));
}
