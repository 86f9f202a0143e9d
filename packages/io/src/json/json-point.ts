import { type BlockMatrix, blockLength, type Certificate, type Point } from "@sdproj/model";
import { fileSign, type StandardFile } from "../problem-file.js";
import { arrayDocument, readArray } from "./json-array.js";
import { lazyMap } from "./json-chunks.js";
import type { JsonNode } from "./json-node.js";

/** A target or a solution of a problem in standard form. What the file leaves out is zero. */
export interface StoredPoint extends Point {
  certificate?: Certificate;
}

export function readPointJson(root: JsonNode, file: StandardFile): StoredPoint {
  const { blocks, b } = file.problem;
  if (root.get("format").value !== "sdproj-result") root.document("sdproj-point", "X", "y", "S");
  else if (root.get("y").isMissing && root.get("certificate").isMissing) throw root.error("has no X and y");
  const matrix = (node: JsonNode): BlockMatrix =>
    node.isMissing
      ? blocks.map((block) => new Float64Array(blockLength(block)))
      : node.map((item, index) => readArray(item, blocks[index]), blocks.length);
  const vector = (node: JsonNode): Float64Array =>
    node.isMissing ? new Float64Array(b.length) : inFileSign(node.numbers(b.length), file);
  const point = { X: matrix(root.get("X")), y: vector(root.get("y")), S: matrix(root.get("S")) };

  const node = root.get("certificate");
  if (node.isMissing) return point;
  const kind = node.get("kind").oneOf("dual_ray", "primal_ray", "reduction");
  if (kind === "dual_ray") return { ...point, certificate: { kind, y: vector(node.get("y")) } };
  if (kind === "primal_ray") return { ...point, certificate: { kind, X: matrix(node.get("X")) } };
  const steps = node.get("steps").map((step) => {
    const rows = step.get("rows").map((row) => row.integer(0, b.length - 1));
    return { rows, multipliers: Array.from(inFileSign(step.get("multipliers").numbers(rows.length), file)) };
  });
  return { ...point, certificate: { kind, steps } };
}

/** The fields of a result: the certificate where there is one, and otherwise the point. */
export function pointFields({ X, y, S, certificate }: StoredPoint, file: StandardFile): object {
  const matrix = (M: BlockMatrix): unknown =>
    lazyMap(M, (values, k) => arrayDocument(values, file.problem.blocks[k]));
  if (!certificate) return { X: matrix(X), y: inFileSign(y, file), S: matrix(S) };
  const { kind } = certificate;
  if (kind === "dual_ray") return { certificate: { kind, y: inFileSign(certificate.y, file) } };
  if (kind === "primal_ray") return { certificate: { kind, X: matrix(certificate.X) } };
  const steps = certificate.steps.map(({ rows, multipliers }) => ({
    rows: Array.from(rows),
    multipliers: Array.from(inFileSign(multipliers, file)),
  }));
  return { certificate: { kind, steps } };
}

function inFileSign(y: ArrayLike<number>, file: StandardFile): Float64Array {
  return Float64Array.from(y, (value) => fileSign(file) * value + 0);
}
