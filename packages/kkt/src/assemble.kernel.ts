// The upper triangle of [P A'; A -H] by columns, in `start`, `index` and `values`. P and A have n columns.
import type { Int } from "@sdproj/linalg";

/** Lists a Hessian's entries from `at` on, as positions in the whole matrix. `extras` extra rows come before its own. */
// biome-ignore format: the Hessian, then the list
export function listHessian(
  length: Int, ownRows: Int32Array, ownColumns: Int32Array, n: Int, m: Int, extras: Int,
  at: Int, rows: Int32Array, columns: Int32Array,
): void {
  for (let k = 0; k < length; k++) {
    const isUpper = ownRows[k] <= ownColumns[k];
    const i = isUpper ? ownRows[k] : ownColumns[k];
    const j = isUpper ? ownColumns[k] : ownRows[k];
    rows[at + k] = n + (i < m ? i : i + extras);
    columns[at + k] = n + (j < m ? j : j + extras);
  }
}

// biome-ignore format: the data, the list of H, then the result
export function countEntries(
  n: Int, pStart: Int32Array, pIndex: Int32Array, aLength: Int, aIndex: Int32Array,
  length: Int, columns: Int32Array,
  order: Int, start: Int32Array,
): void {
  for (let j = 0; j < n; j++) {
    let p = pStart[j];
    while (p < pStart[j + 1] && pIndex[p] < j) p++;
    start[j + 1] = p - pStart[j] + 1;
  }
  for (let p = 0; p < aLength; p++) start[n + aIndex[p] + 1]++;
  for (let k = 0; k < length; k++) start[columns[k] + 1]++;
  for (let j = 0; j < order; j++) start[j + 1] += start[j];
}

/** `used` counts the entries that each column has so far. */
// biome-ignore format: the data, then the result
export function placeData(
  n: Int, pStart: Int32Array, pIndex: Int32Array, pValue: Float64Array,
  aStart: Int32Array, aIndex: Int32Array, aValue: Float64Array,
  start: Int32Array, used: Int32Array, index: Int32Array, values: Float64Array,
): void {
  for (let j = 0; j < n; j++) {
    for (let p = pStart[j], at = start[j]; p < pStart[j + 1] && pIndex[p] <= j; p++, at++) {
      index[at] = pIndex[p];
      values[at] = pValue[p];
    }
    index[start[j + 1] - 1] = j;
    for (let p = aStart[j]; p < aStart[j + 1]; p++) {
      const column = n + aIndex[p];
      const at = start[column] + used[column]++;
      index[at] = j;
      values[at] = aValue[p];
    }
  }
}

/** Gives each listed entry its slot, row by row, so that the indices rise. `head` starts as zeros. */
// biome-ignore format: the list of H, room for its sort, then the result
export function placeHessians(
  length: Int, rows: Int32Array, columns: Int32Array, head: Int32Array,
  order: Int, start: Int32Array, used: Int32Array, index: Int32Array, slots: Int32Array,
): void {
  // Until an entry is placed, its slot links it to the next in its row, counting from 1.
  for (let k = 0; k < length; k++) {
    slots[k] = head[rows[k]];
    head[rows[k]] = k + 1;
  }
  for (let i = 0; i < order; i++) {
    for (let k = head[i] - 1; k >= 0; ) {
      const following = slots[k] - 1;
      slots[k] = start[columns[k]] + used[columns[k]]++;
      index[slots[k]] = i;
      k = following;
    }
  }
}

export function scatter(length: Int, entries: Float64Array, slots: Int32Array, values: Float64Array): void {
  for (let p = 0; p < length; p++) values[slots[p]] = entries[p];
}

/** The regularization: d on the n columns, and -e on the m rows. */
export function setShift(
  n: Int,
  m: Int,
  d: number,
  e: number,
  start: Int32Array,
  values: Float64Array,
  shift: Float64Array,
): void {
  for (let j = 0; j < n; j++) shift[j] = d;
  // A block of H is semidefinite only up to the rounding of its largest entries.
  for (let k = n; k < n + m; k++) shift[k] = 2 * Number.EPSILON * values[start[k + 1] - 1] - e;
}
