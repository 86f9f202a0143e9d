import type { HessianPattern } from "@sdproj/cones";
import type { SymmetricPattern } from "@sdproj/linalg";
import { type SparseColumns, sparse } from "@sdproj/model";

/** The upper triangle of [P A'; A -H], with the cones' extra rows last. */
export interface Assembly {
  readonly pattern: SymmetricPattern;
  /** P's and A's entries in place, and zeros for H. */
  readonly values: Float64Array;
  readonly signs: Int8Array;
  /** For each of the Hessians, where its entries go. */
  readonly slots: Int32Array[];
}

/** P may hold its upper triangle or both. */
export function assemble(
  P: SparseColumns,
  A: SparseColumns,
  m: number,
  hessians: readonly HessianPattern[],
): Assembly {
  const n = sparse.columnCount(A);
  const order = hessians.reduce((sum, { extraSigns }) => sum + extraSigns.length, n + m);
  const signs = new Int8Array(order).fill(1, 0, n).fill(-1, n, n + m);
  const H = listHessians(hessians, n, m, signs);

  const start = new Int32Array(order + 1);
  for (let j = 0; j < n; j++) {
    start[j + 1] = 1;
    for (let p = P.start[j]; p < P.start[j + 1] && P.index[p] < j; p++) start[j + 1]++;
  }
  for (let p = 0; p < A.start[n]; p++) start[n + A.index[p] + 1]++;
  for (let k = 0; k < H.columns.length; k++) start[H.columns[k] + 1]++;
  for (let j = 0; j < order; j++) start[j + 1] += start[j];

  const next = start.slice();
  const [index, values] = [new Int32Array(start[order]), new Float64Array(start[order])];
  for (let j = 0; j < n; j++) {
    for (let p = P.start[j]; p < P.start[j + 1] && P.index[p] <= j; p++) {
      index[next[j]] = P.index[p];
      values[next[j]++] = P.value[p];
    }
    index[start[j + 1] - 1] = j;
    for (let p = A.start[j]; p < A.start[j + 1]; p++) {
      const at = next[n + A.index[p]]++;
      index[at] = j;
      values[at] = A.value[p];
    }
  }
  const places = new Int32Array(H.rows.length);
  const byRow = sortedOrder(H.rows, order);
  for (let at = 0; at < byRow.length; at++) {
    const k = byRow[at];
    places[k] = next[H.columns[k]]++;
    index[places[k]] = H.rows[k];
  }
  let used = 0;
  const slots = hessians.map(({ rows }) => {
    used += rows.length;
    return places.subarray(used - rows.length, used);
  });
  return { pattern: { order, start, index }, values, signs, slots };
}

/** The Hessians' entries as positions in the whole upper triangle. Sets the extra rows' signs. */
function listHessians(
  hessians: readonly HessianPattern[],
  n: number,
  m: number,
  signs: Int8Array,
): { rows: Int32Array; columns: Int32Array } {
  const length = hessians.reduce((sum, { rows }) => sum + rows.length, 0);
  const [rows, columns] = [new Int32Array(length), new Int32Array(length)];
  let [at, extras] = [0, 0];
  for (const hessian of hessians) {
    for (let k = 0; k < hessian.rows.length; k++) {
      const i = Math.min(hessian.rows[k], hessian.columns[k]);
      const j = Math.max(hessian.rows[k], hessian.columns[k]);
      rows[at] = n + (i < m ? i : i + extras);
      columns[at++] = n + (j < m ? j : j + extras);
    }
    signs.set(hessian.extraSigns, n + m + extras);
    extras += hessian.extraSigns.length;
  }
  return { rows, columns };
}

/** Counting sort of keys below `count`. */
function sortedOrder(keys: Int32Array, count: number): Int32Array {
  const next = new Int32Array(count + 1);
  for (let k = 0; k < keys.length; k++) next[keys[k] + 1]++;
  for (let i = 0; i < count; i++) next[i + 1] += next[i];
  const order = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) order[next[keys[k]]++] = k;
  return order;
}
