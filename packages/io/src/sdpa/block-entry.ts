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

export function describeBlockEntry(matrix: number, block: number, row: number, col: number): string {
  return `matrix ${matrix}, block ${block + 1}, position (${row + 1}, ${col + 1})`;
}
