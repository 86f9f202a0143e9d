import type { Arena, SparseFactor } from "@sdproj/linalg";
import { minimumDegree } from "./minimum-degree.js";

/**
 * The Cholesky factor of matrices that are stored in full but share a sparse pattern. Each method takes arrays
 * that start at the block.
 */
export class SparseCholesky {
  readonly factor: SparseFactor;
  /** A direction's entries on the factor's pattern. */
  private readonly direction: Float64Array;

  private constructor(
    private readonly n: number,
    start: Int32Array,
    index: Int32Array,
    arena: Arena,
  ) {
    this.factor = {
      start: arena.integers(n + 1),
      index: arena.integers(index.length),
      value: arena.doubles(index.length),
    };
    this.factor.start.set(start);
    this.factor.index.set(index);
    this.direction = new Float64Array(index.length);
  }

  /** For the nonzeros of the n x n matrix `pattern`; undefined when the factor would have more than `limit`. */
  static analyse(n: number, pattern: Float64Array, limit: number, arena: Arena): SparseCholesky | undefined {
    const steps = minimumDegree(n, pattern, limit);
    return steps && new SparseCholesky(n, steps.start, steps.index, arena);
  }

  /** Whether all of the symmetric M's nonzeros lie on the factor's pattern. */
  covers(M: Float64Array): boolean {
    const { n } = this;
    const { start, index } = this.factor;
    let outside = 0;
    for (let at = 0; at < n * n; at++) if (M[at] !== 0) outside++;
    for (let step = 0; step < n; step++) {
      const column = n * index[start[step]];
      for (let e = start[step]; e < start[step + 1]; e++) {
        if (M[column + index[e]] !== 0) outside -= e === start[step] ? 1 : 2;
      }
    }
    return outside === 0;
  }

  /** Factors M + t D, with the n x n `work` as the frontal matrix. False when it is not positive definite. */
  decompose(M: Float64Array, t: number, D: Float64Array, work: Float64Array): boolean {
    const { n } = this;
    const { start, index, value } = this.factor;
    for (let step = 0; step < n; step++) {
      const column = n * index[start[step]];
      for (let e = start[step]; e < start[step + 1]; e++) {
        const at = column + index[e];
        work[at] = M[at] + t * D[at];
      }
    }
    for (let step = 0; step < n; step++) {
      const first = start[step];
      const end = start[step + 1];
      const column = n * index[first];
      const pivot = work[column + index[first]];
      if (!(pivot > 0 && pivot < Infinity)) return false;
      value[first] = 1 / Math.sqrt(pivot);
      for (let e = first + 1; e < end; e++) value[e] = work[column + index[e]] * value[first];
      for (let e = first + 1; e < end; e++) {
        const later = n * index[e];
        const factor = value[e];
        for (let f = e; f < end; f++) work[later + index[f]] -= factor * value[f];
      }
    }
    return true;
  }

  /** The operator v -> L^-1 D L^-T v, for a D on the pattern. It spoils v, and lasts until the next one is made. */
  scaled(D: Float64Array): (out: Float64Array, v: Float64Array) => void {
    const { n, direction } = this;
    const { start, index } = this.factor;
    for (let step = 0; step < n; step++) {
      const column = n * index[start[step]];
      for (let e = start[step]; e < start[step + 1]; e++) direction[e] = D[column + index[e]];
    }
    return (out, v) => this.applyScaled(out, v);
  }

  private applyScaled(out: Float64Array, v: Float64Array): void {
    const { n, direction } = this;
    const { start, index, value } = this.factor;
    // Each step of the backward solve finishes one entry of v, so that its row of the product can follow.
    for (let step = n - 1; step >= 0; step--) {
      const first = start[step];
      const end = start[step + 1];
      let x = v[index[first]];
      for (let e = first + 1; e < end; e++) x -= value[e] * v[index[e]];
      x *= value[first];
      v[index[first]] = x;
      let sum = direction[first] * x;
      for (let e = first + 1; e < end; e++) {
        sum += direction[e] * v[index[e]];
        out[index[e]] += direction[e] * x;
      }
      out[index[first]] = sum;
    }
    for (let step = 0; step < n; step++) {
      const first = start[step];
      const x = out[index[first]] * value[first];
      out[index[first]] = x;
      for (let e = first + 1; e < start[step + 1]; e++) out[index[e]] -= value[e] * x;
    }
  }
}
