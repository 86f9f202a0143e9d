import type { SparseLdl, SymmetricPattern } from "../sparse-ldl.js";
import { analyse, permute } from "./ldl-symbolic.js";
import { minimumDegree } from "./minimum-degree.js";

/** A value and a row index. */
const BYTES_PER_NONZERO = 12;

/** Computes L one row at a time, each by a sparse triangular solve along the elimination tree. */
export class UpLookingLdl implements SparseLdl {
  readonly values: Float64Array;
  readonly nonzeros: number;
  readonly flops: number;
  private readonly pivots: Int32Array;
  private readonly signs: Int8Array;
  private readonly permuted: ReturnType<typeof permute>;
  private readonly parent: Int32Array;
  /** L by columns, below its diagonal. */
  private readonly first: Int32Array;
  private readonly rows: Int32Array;
  private readonly L: Float64Array;
  private readonly D: Float64Array;
  private readonly y: Float64Array;

  constructor(
    private readonly pattern: SymmetricPattern,
    signs: Int8Array,
    capacity: number,
  ) {
    const n = pattern.order;
    this.pivots = minimumDegree(pattern);
    this.signs = signs.slice();
    this.permuted = permute(pattern, this.pivots);
    const most = Math.min(Math.floor(capacity / BYTES_PER_NONZERO), 2 ** 31 - 1);
    ({
      parent: this.parent,
      first: this.first,
      flops: this.flops,
    } = analyse({ order: n, ...this.permuted }, most));
    this.nonzeros = this.first[n];
    this.rows = new Int32Array(this.nonzeros);
    [this.values, this.L, this.D, this.y] = [pattern.start[n], this.nonzeros, n, n].map(
      (length) => new Float64Array(length),
    );
  }

  factor(shift: Float64Array, epsilon: number, delta: number): number {
    const { pivots, first, rows, L, D, y } = this;
    const n = D.length;
    const [end, visited, reach] = [first.slice(), new Int32Array(n), new Int32Array(n)];
    let replaced = 0;
    y.fill(0);
    for (let k = 0; k < n; k++) {
      const top = this.scatter(k, visited, reach);
      let pivot = y[k] + shift[pivots[k]];
      y[k] = 0;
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
      const sign = this.signs[pivots[k]];
      if (pivot * sign <= epsilon) {
        pivot = sign * delta;
        replaced++;
      }
      if (!Number.isFinite(1 / pivot)) return -1;
      D[k] = pivot;
    }
    return replaced;
  }

  solve(x: Float64Array, b: Float64Array): void {
    const { pivots, first, rows, L, D, y } = this;
    const n = D.length;
    for (let k = 0; k < n; k++) y[k] = b[pivots[k]];
    for (let j = 0; j < n; j++) {
      const yj = y[j];
      for (let p = first[j], end = first[j + 1]; p < end; p++) y[rows[p]] -= L[p] * yj;
    }
    for (let j = n - 1; j >= 0; j--) {
      let sum = y[j] / D[j];
      for (let p = first[j], end = first[j + 1]; p < end; p++) sum -= L[p] * y[rows[p]];
      y[j] = x[pivots[j]] = sum;
    }
  }

  residual(out: Float64Array, b: Float64Array, x: Float64Array): number {
    const { values } = this;
    const { order: n, start, index } = this.pattern;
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

  logDeterminant(): number {
    return this.D.reduce((sum, pivot) => sum + Math.log(Math.abs(pivot)), 0);
  }

  release(): void {}

  /** Scatters column k into y, and lists row k of L in `reach`, from the result on, children first. */
  private scatter(k: number, visited: Int32Array, reach: Int32Array): number {
    const { values, parent, y } = this;
    const { start, index, source } = this.permuted;
    let top = reach.length;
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
}
