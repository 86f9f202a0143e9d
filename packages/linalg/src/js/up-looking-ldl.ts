import type { SparseLdl, SymmetricPattern } from "../sparse-ldl.js";
import { minimumDegree } from "./minimum-degree.js";

/** A value and a row index. */
const BYTES_PER_NONZERO = 12;

/** Computes L one row at a time, each by a sparse triangular solve along the elimination tree. */
export function createUpLookingLdl(pattern: SymmetricPattern, signs: Int8Array, capacity: number): SparseLdl {
  const n = pattern.order;
  const pivots = minimumDegree(pattern);
  const { start, index, source } = permute(pattern, pivots);
  const most = Math.min(Math.floor(capacity / BYTES_PER_NONZERO), 2 ** 31 - 1);
  const { parent, first, flops } = analyse({ order: n, start, index }, most);
  const values = new Float64Array(pattern.start[n]);
  const [L, rows] = [new Float64Array(first[n]), new Int32Array(first[n])];
  const [D, y] = [new Float64Array(n), new Float64Array(n)];
  const [end, visited, reach] = [new Int32Array(n), new Int32Array(n), new Int32Array(n)];
  const expected = signs.slice();

  /** Scatters column k into y, and lists row k of L in `reach`, from the result on, children first. */
  function scatter(k: number): number {
    let top = n;
    visited[k] = k;
    for (let p = start[k]; p < start[k + 1]; p++) {
      y[index[p]] = values[source[p]];
      let depth = 0;
      for (let j = index[p]; visited[j] !== k; j = parent[j]) {
        visited[j] = k;
        reach[depth++] = j;
      }
      while (depth > 0) reach[--top] = reach[--depth];
    }
    return top;
  }

  return {
    values,
    nonzeros: first[n],
    flops,
    factor(shift, epsilon, delta) {
      let replaced = 0;
      y.fill(0);
      for (let k = 0; k < n; k++) {
        const top = scatter(k);
        let pivot = y[k] + shift[pivots[k]];
        y[k] = 0;
        end[k] = first[k];
        for (let t = top; t < n; t++) {
          const j = reach[t];
          const yj = y[j];
          const last = end[j]++;
          y[j] = 0;
          for (let p = first[j]; p < last; p++) y[rows[p]] -= L[p] * yj;
          rows[last] = k;
          L[last] = yj / D[j];
          pivot -= L[last] * yj;
        }
        if (!Number.isFinite(pivot)) return -1;
        const sign = expected[pivots[k]];
        if (pivot * sign <= epsilon) {
          pivot = sign * delta;
          replaced++;
        }
        if (!Number.isFinite(1 / pivot)) return -1;
        D[k] = pivot;
      }
      return replaced;
    },
    solve(x, b) {
      for (let k = 0; k < n; k++) y[k] = b[pivots[k]];
      for (let j = 0; j < n; j++) {
        const yj = y[j];
        for (let p = first[j]; p < first[j + 1]; p++) y[rows[p]] -= L[p] * yj;
      }
      for (let j = n - 1; j >= 0; j--) {
        let sum = y[j] / D[j];
        for (let p = first[j]; p < first[j + 1]; p++) sum -= L[p] * y[rows[p]];
        y[j] = x[pivots[j]] = sum;
      }
    },
    residual: (out, b, x) => residual(pattern, values, out, b, x),
    logDeterminant: () => D.reduce((sum, pivot) => sum + Math.log(Math.abs(pivot)), 0),
    release() {},
  };
}

/** The upper triangle in the order of the pivots, unsorted, with each entry's place in the given pattern. */
function permute(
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
function analyse(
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

function residual(
  { order: n, start, index }: SymmetricPattern,
  values: Float64Array,
  out: Float64Array,
  b: Float64Array,
  x: Float64Array,
): number {
  for (let j = 0; j < n; j++) {
    const diagonal = start[j + 1] - 1;
    let sum = b[j] - values[diagonal] * x[j];
    for (let p = start[j]; p < diagonal; p++) {
      sum -= values[p] * x[index[p]];
      out[index[p]] -= values[p] * x[j];
    }
    out[j] = sum;
  }
  let largest = 0;
  for (let i = 0; i < n; i++) largest = Math.max(largest, Math.abs(out[i]));
  return largest;
}
