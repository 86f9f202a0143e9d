import type { SymmetricPattern } from "../sparse-ldl.js";

/** The upper triangle in the order of the pivots, unsorted, with each entry's place in the given pattern. */
export function permute(
  { order: n, start: from, index: rows }: SymmetricPattern,
  pivots: Int32Array,
): Record<"start" | "index" | "source", Int32Array> {
  const rank = new Int32Array(n);
  for (let k = 0; k < n; k++) rank[pivots[k]] = k;
  const [start, index, source] = [new Int32Array(n + 1), new Int32Array(from[n]), new Int32Array(from[n])];
  for (let j = 0; j < n; j++) {
    for (let p = from[j]; p < from[j + 1]; p++) start[Math.max(rank[rows[p]], rank[j])]++;
  }
  for (let k = 0; k < n; k++) start[k + 1] += start[k];
  for (let j = 0; j < n; j++) {
    for (let p = from[j]; p < from[j + 1]; p++) {
      const q = --start[Math.max(rank[rows[p]], rank[j])];
      index[q] = Math.min(rank[rows[p]], rank[j]);
      source[q] = p;
    }
  }
  return { start, index, source };
}

/** The elimination tree, and where each column of L begins. Stops as soon as L has more than `most` nonzeros. */
export function analyse(
  { order: n, start, index }: SymmetricPattern,
  most: number,
): { parent: Int32Array; first: Int32Array; flops: number } {
  const [parent, visited, first] = [new Int32Array(n).fill(-1), new Int32Array(n), new Int32Array(n + 1)];
  let [nonzeros, flops] = [0, 0];
  for (let k = 0; k < n; k++) {
    visited[k] = k;
    for (let p = start[k]; p < start[k + 1]; p++) {
      for (let j = index[p]; visited[j] !== k; j = parent[j]) {
        if (parent[j] < 0) parent[j] = k;
        visited[j] = k;
        first[j + 1]++;
        nonzeros++;
      }
    }
    if (nonzeros > most) {
      throw new RangeError(`There is no room for a factor of order ${n} with more than ${most} nonzeros`);
    }
  }
  for (let j = 0; j < n; j++) {
    flops += first[j + 1] * (first[j + 1] + 2);
    first[j + 1] += first[j];
  }
  return { parent, first, flops };
}
