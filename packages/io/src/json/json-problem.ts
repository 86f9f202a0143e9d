import type { Block, SparseEntries } from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { checkBlockLimits, LIMITS } from "../limits.js";
import { fileSign, type StandardFile } from "../problem-file.js";
import { splitEntries } from "../sparse-entries.js";
import { lazyMap } from "./json-chunks.js";
import { JSON_VERSION, type JsonNode } from "./json-node.js";

export function readStandardJson(root: JsonNode): StandardFile {
  root.document("sdproj-problem", "sense", "blocks", "C", "A", "b");
  const sense = root.get("sense").oneOf("minimize", "maximize");
  const blocks = root.get("blocks").map((node): Block => {
    const kind = node.only("kind", "size").get("kind").oneOf("psd", "diagonal");
    return { kind, size: node.get("size").integer(1, kind === "psd" ? LIMITS.order : LIMITS.count) };
  });
  if (blocks.length === 0) throw root.get("blocks").error("is empty");
  checkBlockLimits(blocks);
  const b = root.get("b").numbers();
  const entries = new EntryTable();
  const add = (matrix: number, node: JsonNode, first: number, index: number): void => {
    node.list(first + 4);
    const block = node.item(first).integer(0, blocks.length - 1);
    const [row, col] = [1, 2].map((k) => node.item(first + k).integer(0, blocks[block].size - 1));
    if (blocks[block].kind === "diagonal" && row !== col)
      throw node.error("is off the diagonal of a diagonal block");
    entries.addSymmetric(matrix, block, row, col, node.item(first + 3).number(), index);
  };
  root.get("C").map((node, index) => add(0, node, 0, index));
  root.get("A").map((node, index) => add(node.item(0).integer(0, b.length - 1) + 1, node, 1, index));
  // Finding a line costs a pass over the text, so the table holds list indices instead.
  entries.refuseRepeats(
    (matrix) => `this position of ${matrix === 0 ? "C" : "A"}`,
    (index, matrix) => root.get(matrix === 0 ? "C" : "A").item(index).line,
  );
  return { sense, problem: { blocks, b, ...splitEntries(entries, sense === "maximize" ? -1 : 1) } };
}

export function standardDocument(file: StandardFile): object {
  const { blocks, C, A, b } = file.problem;
  const position = ({ block, row, col }: SparseEntries, k: number): number[] => [block[k], row[k], col[k]];
  return {
    format: "sdproj-problem",
    version: JSON_VERSION,
    sense: file.sense,
    blocks: blocks.map(({ kind, size }) => ({ kind, size })),
    C: lazyMap(C.value, (value, k) => [...position(C, k), fileSign(file) * value]),
    A: lazyMap(A.value, (value, k) => [A.constraint[k], ...position(A, k), value]),
    b,
  };
}
