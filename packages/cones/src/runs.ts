/** Visits the maximal runs of consecutive rows that `keeps` accepts. */
export function forEachRun(
  rows: Int32Array,
  keeps: (row: number) => boolean,
  visit: (start: number, length: number) => void,
): void {
  let start = 0;
  let length = 0;
  for (let i = 0; i < rows.length; i++) {
    if (!keeps(rows[i])) continue;
    if (rows[i] !== start + length) {
      if (length > 0) visit(start, length);
      start = rows[i];
      length = 0;
    }
    length++;
  }
  if (length > 0) visit(start, length);
}
