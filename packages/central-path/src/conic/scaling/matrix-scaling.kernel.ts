// Each matrix has n columns and m rows, and is taken as diag(rows) M diag(columns).
import type { Int } from "@sdproj/linalg";
import { shareSum } from "./row-groups.kernel.js";

/** out = |A| without its bounds. A bound fits any scale of its variable, so it has no say in it. */
export function withoutBounds(
  length: Int,
  index: Int32Array,
  value: Float64Array,
  isGrouped: Uint8Array,
  counts: Int32Array,
  out: Float64Array,
): void {
  for (let p = 0; p < length; p++) counts[index[p]]++;
  for (let p = 0; p < length; p++)
    out[p] = counts[index[p]] > 1 || isGrouped[index[p]] !== 0 ? Math.abs(value[p]) : 0;
}

/** The largest size in each column and each row. */
// biome-ignore format: the matrix, then the results
export function largestEntries(
  n: Int, m: Int, start: Int32Array, index: Int32Array, value: Float64Array, columns: Float64Array, rows: Float64Array,
  inColumns: Float64Array, inRows: Float64Array,
): void {
  for (let i = 0; i < m; i++) inRows[i] = 0;
  for (let j = 0, p = 0; j < n; j++) {
    let most = 0.0;
    const factor = columns[j];
    for (const end = start[j + 1]; p < end; p++) {
      const i = index[p];
      const size = Math.abs(value[p]) * rows[i] * factor;
      if (size > most) most = size;
      if (size > inRows[i]) inRows[i] = size;
    }
    inColumns[j] = most;
  }
}

/** Raises each size to the largest in its column of the symmetric matrix. */
export function raiseToLargest(
  n: Int,
  start: Int32Array,
  index: Int32Array,
  value: Float64Array,
  columns: Float64Array,
  sizes: Float64Array,
): void {
  for (let j = 0, p = 0; j < n; j++) {
    for (const end = start[j + 1]; p < end; p++) {
      const size = Math.abs(value[p]) * columns[index[p]] * columns[j];
      if (size > sizes[j]) sizes[j] = size;
    }
  }
}

/** Divides each factor by its size, or by the root of that, unless it is zero. */
export function divide(n: Int, factors: Float64Array, sizes: Float64Array, byRoot: boolean): void {
  for (let i = 0; i < n; i++) if (sizes[i] > 0) factors[i] /= byRoot ? Math.sqrt(sizes[i]) : sizes[i];
}

/** The root mean square of the logarithms of the positive entries. */
export function spread(
  n: Int,
  start: Int32Array,
  index: Int32Array,
  value: Float64Array,
  columns: Float64Array,
  rows: Float64Array,
): number {
  let squares = 0.0;
  let count = 0.0;
  for (let j = 0, p = 0; j < n; j++) {
    for (const end = start[j + 1]; p < end; p++) {
      if (value[p] === 0) continue;
      const log = Math.log(value[p] * rows[index[p]] * columns[j]);
      squares += log * log;
      count++;
    }
  }
  return Math.sqrt(squares / count);
}

/**
 * Brings the geometric mean of the positive entries of each row, and then of each column, to 1, so many times. The
 * last three arrays are overwritten, and have room for the entries, the rows and the rows.
 */
// biome-ignore format: the matrix, the groups of rows, then the room
export function geometricScaling(
  n: Int, m: Int, start: Int32Array, index: Int32Array, value: Float64Array, columns: Float64Array, rows: Float64Array,
  length: Int, bounds: Int32Array, passes: Int,
  logs: Float64Array, sums: Float64Array, counts: Float64Array,
): void {
  for (let j = 0; j < n; j++) columns[j] = 0;
  for (let i = 0; i < m; i++) counts[i] = 0;
  for (let p = 0; p < start[n]; p++) {
    logs[p] = Math.log(value[p]);
    if (value[p] > 0) counts[index[p]]++;
  }
  shareSum(length, bounds, counts);
  for (let pass = 0; pass < passes; pass++) {
    for (let i = 0; i < m; i++) sums[i] = 0;
    for (let j = 0, p = 0; j < n; j++) {
      for (const end = start[j + 1]; p < end; p++) if (value[p] > 0) sums[index[p]] += logs[p] + columns[j];
    }
    shareSum(length, bounds, sums);
    for (let i = 0; i < m; i++) rows[i] = counts[i] > 0 ? -sums[i] / counts[i] : 0;
    for (let j = 0, p = 0; j < n; j++) {
      let sum = 0.0;
      let count = 0.0;
      for (const end = start[j + 1]; p < end; p++) {
        if (!(value[p] > 0)) continue;
        sum += logs[p] + rows[index[p]];
        count++;
      }
      if (count > 0) columns[j] = -sum / count;
    }
  }
  for (let j = 0; j < n; j++) columns[j] = Math.exp(columns[j]);
  for (let i = 0; i < m; i++) rows[i] = Math.exp(rows[i]);
}
