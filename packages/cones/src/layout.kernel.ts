import type { Int } from "@sdproj/linalg";

/** Every row of the cones, rising. */
export function listRows(count: Int, starts: Int32Array, offsets: Int32Array, rows: Int32Array): void {
  for (let k = 0; k < count; k++) {
    for (let at = offsets[k]; at < offsets[k + 1]; at++) rows[at] = starts[k] + at - offsets[k];
  }
}

/** Lists a dense block's upper triangle, column by column, from position `at`. Returns the next position. */
export function listBlock(rows: Int32Array, columns: Int32Array, at: Int, start: Int, size: Int): Int {
  for (let j = 0; j < size; j++) {
    for (let i = 0; i <= j; i++, at++) {
      rows[at] = start + i;
      columns[at] = start + j;
    }
  }
  return at;
}

export function listTriangles(
  count: Int,
  starts: Int32Array,
  size: Int,
  rows: Int32Array,
  columns: Int32Array,
): void {
  for (let k = 0, at = 0; k < count; k++) at = listBlock(rows, columns, at, starts[k], size);
}
