import type { Backend } from "@sdproj/linalg";
import type { Hessian, HessianPattern } from "../cone.js";
import { emptyPattern, listTriangle } from "../layout.js";
import type { PsdBatch } from "./batch.js";
import { triangle } from "./svec.js";

/** H as a dense block for each semidefinite cone, but for those that begin on the rows `omitted`. */
export class DenseHessian implements Hessian {
  private listed?: HessianPattern;

  constructor(
    private readonly batches: readonly PsdBatch[],
    private readonly omitted: ReadonlySet<number>,
    private readonly backend: Backend,
  ) {}

  /** Listed when first asked for, since it grows with the fourth power of the order. */
  get pattern(): HessianPattern {
    if (this.listed) return this.listed;
    const blocks = this.batches.map(({ n, starts }) => ({
      size: triangle(n),
      starts: starts.filter((start) => !this.omitted.has(start)),
    }));
    const pattern = emptyPattern(
      blocks.reduce((sum, { size, starts }) => sum + starts.length * triangle(size), 0),
    );
    let next = 0;
    for (const { size, starts } of blocks)
      for (const start of starts) next = listTriangle(pattern, next, start, size);
    this.listed = pattern;
    return pattern;
  }

  hessian(values: Float64Array): void {
    let next = 0;
    for (const batch of this.batches) {
      const { n, starts } = batch;
      let W: Float64Array | undefined;
      for (let k = 0; k < starts.length; k++) {
        if (this.omitted.has(starts[k])) continue;
        if (batch.isWeighted) {
          const [R, weights] = [batch.R, batch.weights].map((all) =>
            all.subarray(k * n * n, (k + 1) * n * n),
          );
          next = writeWeightedHessian(values, next, n, R, weights, this.backend);
        } else {
          W ??= batch.scalingPoints();
          next = writeCongruenceHessian(values, next, n, W, k * n * n);
        }
      }
    }
  }
}

/**
 * Writes the upper triangle of -H in svec coordinates, from position `next`, and returns the next position.
 * H takes V to R (weights o R'VR) R', so its entry (ij, kl) is T[ik, jl] + T[il, jk], up to svec's factors, with
 * T[ik, jl] = sum over a and b of R[i, a] R[k, a] weights[a, b] R[j, b] R[l, b].
 */
function writeWeightedHessian(
  values: Float64Array,
  next: number,
  n: number,
  R: Float64Array,
  weights: Float64Array,
  backend: Backend,
): number {
  const size = triangle(n);
  const products = new Float64Array(size * n);
  for (let a = 0, at = 0; a < n; a++) {
    for (let k = 0; k < n; k++) for (let i = 0; i <= k; i++) products[at++] = R[a * n + i] * R[a * n + k];
  }
  const weighted = new Float64Array(size * n);
  const T = new Float64Array(size * size);
  backend.gemm("N", "N", size, n, n, 1, products, weights, 0, weighted);
  backend.gemm("N", "T", size, size, n, 1, weighted, products, 0, T);
  const pair = (i: number, j: number): number => (i < j ? triangle(j) + i : triangle(i) + j);
  for (let l = 0; l < n; l++) {
    for (let k = 0; k <= l; k++) {
      const weight = k === l ? -Math.SQRT1_2 : -1;
      for (let j = 0; j <= l; j++) {
        for (let i = 0; i <= (j === l ? k : j); i++) {
          const sum = T[pair(j, l) * size + pair(i, k)] + T[pair(j, k) * size + pair(i, l)];
          values[next++] = (i === j ? Math.SQRT1_2 : 1) * weight * sum;
        }
      }
    }
  }
  return next;
}

/** The same for the H that takes V to W V W, where W begins at `at`. */
function writeCongruenceHessian(
  values: Float64Array,
  next: number,
  n: number,
  W: Float64Array,
  at: number,
): number {
  for (let l = 0; l < n; l++) {
    for (let k = 0; k <= l; k++) {
      const weight = k === l ? -Math.SQRT1_2 : -1;
      const columnK = at + k * n;
      const columnL = at + l * n;
      for (let j = 0; j <= l; j++) {
        const jl = weight * W[columnL + j];
        const jk = weight * W[columnK + j];
        const last = j === l ? k : j;
        for (let i = 0; i <= last; i++) values[next++] = W[columnK + i] * jl + W[columnL + i] * jk;
        if (last === j) values[next - 1] *= Math.SQRT1_2;
      }
    }
  }
  return next;
}
