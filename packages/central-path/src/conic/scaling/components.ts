import type { SparseColumns } from "@sdproj/model";
import type { RowGroups } from "./row-groups.js";

/** The independent problems that a problem falls into: the one that each column, and each row, belongs to. */
export interface Components {
  readonly count: number;
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}

/** By union-find, on the columns followed by the rows. */
export function findComponents(P: SparseColumns, A: SparseColumns, groups: RowGroups): Components {
  const [n, m] = [A.start.length - 1, groups.isGrouped.length];
  const parent = new Int32Array(n + m);
  for (let k = 0; k < n + m; k++) parent[k] = k;
  const root = (from: number): number => {
    let k = from;
    while (parent[k] !== k) k = parent[k] = parent[parent[k]];
    return k;
  };
  const join = (a: number, b: number): void => {
    const first = root(a);
    const second = root(b);
    parent[Math.max(first, second)] = Math.min(first, second);
  };
  for (let j = 0; j < n; j++) {
    for (let p = P.start[j]; p < P.start[j + 1]; p++) join(j, P.index[p]);
    for (let p = A.start[j]; p < A.start[j + 1]; p++) join(j, n + A.index[p]);
  }
  groups.forEach((start, end) => {
    for (let i = start + 1; i < end; i++) join(n + start, n + i);
  });
  const labels = new Int32Array(n + m);
  let count = 0;
  for (let k = 0; k < n + m; k++) labels[k] = parent[k] === k ? count++ : labels[root(k)];
  return { count, columns: labels.subarray(0, n), rows: labels.subarray(n) };
}
