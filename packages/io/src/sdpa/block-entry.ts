import type { Block } from "@sdproj/model";
import type { EntryTable } from "../entry-table.js";
import { quote } from "../text/decode.js";
import type { Scanner } from "../text/scanner.js";

/** Reads the `block i j value` that follows a matrix's number, in SDPA files and in CSDP's solutions alike. */
export function readBlockEntry(
  out: EntryTable,
  scanner: Scanner,
  blocks: readonly Block[],
  matrix: number,
): void {
  const block = scanner.integer("the block number", 1, blocks.length) - 1;
  const { kind, size } = blocks[block];
  const row = scanner.integer("the row index", 1, size) - 1;
  const col = scanner.integer("the column index", 1, size) - 1;
  const value = scanner.number("the value");
  if (scanner.hasField()) {
    const extra = quote(scanner.word());
    throw scanner.error(
      `unexpected ${extra}: an entry is "matrix block row column value", with no decimal comma`,
    );
  }
  if (kind === "psd" || row === col) out.addSymmetric(matrix, block, row, col, value, scanner.line);
  else if (value !== 0) {
    throw scanner.error(`block ${block + 1} is diagonal, so it has no entry (${row + 1}, ${col + 1})`);
  }
}

/** An entry as most programs write it, with its line break. */
const PLAIN_ENTRY = /(\d+)[ \t]+(\d+)[ \t]+(\d+)[ \t]+(\d+)[ \t]+([-+.\deE]+)[ \t]*\n[ \t]*/y;

/**
 * Reads on while the lines are plain and valid entries, and says whether there were any. A regular expression is
 * fast from its first call, whereas the scanner would spend most of a small file being interpreted.
 */
export function readPlainEntries(
  out: EntryTable,
  scanner: Scanner,
  blocks: readonly Block[],
  lastMatrix: number,
): boolean {
  const { text, at: start } = scanner;
  PLAIN_ENTRY.lastIndex = start;
  for (let fields = PLAIN_ENTRY.exec(text); fields; fields = PLAIN_ENTRY.exec(text)) {
    const matrix = +fields[1];
    const block = +fields[2] - 1;
    const row = +fields[3] - 1;
    const col = +fields[4] - 1;
    const value = +fields[5];
    const shape = blocks[block];
    if (!shape || matrix > lastMatrix || row < 0 || row > col || col >= shape.size) break;
    if ((row !== col && shape.kind !== "psd") || !Number.isFinite(value)) break;
    out.add(matrix, block, row, col, value, scanner.line++);
    scanner.at = PLAIN_ENTRY.lastIndex;
  }
  return scanner.at > start;
}

export function describeBlockEntry(matrix: number, block: number, row: number, col: number): string {
  return `matrix ${matrix}, block ${block + 1}, position (${row + 1}, ${col + 1})`;
}
