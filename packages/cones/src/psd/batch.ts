import type { Backend, Transpose } from "@sdproj/linalg";
import type { Congruence } from "../cone.js";
import { polishWeight } from "../layout.js";
import { nesterovTodd } from "./nesterov-todd.js";
import { pack, unpack } from "./svec.js";

/**
 * Semidefinite cones of one order, with their matrices back to back. H takes V to R (weights o R'VR) R'.
 * Nesterov-Todd scaling has no weights, and R'ZR = Q'SQ = diag(lambda), where Q is the inverse of R'.
 * After a projection R = Q is orthogonal.
 */
export class PsdBatch {
  readonly count: number;
  readonly R: Float64Array;
  readonly Q: Float64Array;
  readonly weights: Float64Array;
  isWeighted = false;
  private readonly lambda: Float64Array;
  private readonly eigenvalues: Float64Array;
  private readonly S: Float64Array;
  private readonly A: Float64Array;
  private readonly B: Float64Array;
  private readonly product: Float64Array;

  constructor(
    readonly n: number,
    readonly starts: Int32Array,
    private readonly backend: Backend,
  ) {
    this.count = starts.length;
    const matrices = (): Float64Array => new Float64Array(n * n * this.count);
    this.R = matrices();
    this.Q = matrices();
    this.weights = matrices();
    this.S = matrices();
    this.A = matrices();
    this.B = matrices();
    this.product = matrices();
    this.lambda = new Float64Array(n * this.count);
    this.eigenvalues = new Float64Array(n * this.count);
  }

  margin(v: Float64Array): number {
    unpack(this.A, this.n, v, this.starts);
    return this.leastEigenvalue(this.A);
  }

  scale(s: Float64Array, z: Float64Array): boolean {
    const { n, count, backend, R, Q, S, A: L, B, lambda } = this;
    this.isWeighted = false;
    unpack(S, n, s, this.starts);
    unpack(B, n, z, this.starts);
    L.set(S);
    return nesterovTodd(backend, { n, count, S: L, Z: B }, lambda, R, Q);
  }

  congruence(k: number): Congruence {
    const { n } = this;
    const [R, Q, weights] = [this.R, this.Q, this.weights].map((all) =>
      all.subarray(k * n * n, (k + 1) * n * n),
    );
    return { start: this.starts[k], order: n, R, Q, weights: () => (this.isWeighted ? weights : undefined) };
  }

  /** The matrices W = R R', valid until the next call of any method. */
  scalingPoints(): Float64Array {
    this.times(this.A, "N", this.R, "T", this.R);
    return this.A;
  }

  multiply(out: Float64Array, v: Float64Array): void {
    const { A, weights } = this;
    this.toScaled(A, this.R, v);
    if (this.isWeighted) for (let i = 0; i < A.length; i++) A[i] *= weights[i];
    this.fromScaled(A);
    pack(out, this.starts, this.n, A);
  }

  /** c = S + R (lambda \ (weight (Q' dS Q) o (R' dZ R) - mu I)) R', where o is the Jordan product and \ undoes it. */
  corrector(out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number): void {
    const { n, count, A, B, S, product, lambda } = this;
    if (weight === 0) product.fill(0);
    else {
      this.toScaled(A, this.Q, ds);
      this.toScaled(B, this.R, dz);
      this.times(product, "N", A, "N", B);
    }
    for (let column = 0; column < n * count; column++) {
      const first = column - (column % n);
      for (let i = 0; i < n; i++) {
        const entry = weight * product[column * n + i] - (first + i === column ? mu : 0);
        A[column * n + i] = (2 * entry) / (lambda[first + i] + lambda[column]);
      }
    }
    if (mu !== 0 || weight !== 0) this.fromScaled(A);
    for (let i = 0; i < A.length; i++) A[i] += S[i];
    pack(out, this.starts, n, A);
  }

  /** The reciprocal of the longest step, or a number that is not positive where there is no limit. */
  stepRate(ds: Float64Array, dz: Float64Array): number {
    return Math.max(this.sideRate(this.Q, ds), this.sideRate(this.R, dz));
  }

  project(out: Float64Array, v: Float64Array, d: number): void {
    const { n, count, R, A, B, weights, eigenvalues } = this;
    this.isWeighted = true;
    this.decompose(R, eigenvalues, v);
    this.Q.set(R);
    for (let column = 0; column < n * count; column++) {
      const first = column - (column % n);
      const a = eigenvalues[column];
      for (let i = 0; i < n; i++) {
        const b = eigenvalues[first + i];
        const slope = a > 0 === b > 0 ? Number(a > 0) : Math.max(a, b) / Math.abs(a - b);
        weights[column * n + i] = polishWeight(slope, d);
        A[column * n + i] = Math.max(a, 0) * R[column * n + i];
      }
    }
    this.times(B, "N", A, "T", R);
    pack(out, this.starts, n, B);
  }

  /** The eigenvectors and rising eigenvalues of v's matrices. Input that is not finite gives NaN. */
  decompose(vectors: Float64Array, values: Float64Array, v: Float64Array): void {
    unpack(vectors, this.n, v, this.starts);
    if (!this.backend.eigen(this.n, vectors, values, true, this.count)) values.fill(Number.NaN);
  }

  private sideRate(F: Float64Array, d: Float64Array): number {
    const { n, count, A, lambda } = this;
    this.toScaled(A, F, d);
    for (let column = 0; column < n * count; column++) {
      const first = column - (column % n);
      for (let i = column - first; i < n; i++)
        A[column * n + i] /= Math.sqrt(lambda[first + i] * lambda[column]);
    }
    return -this.leastEigenvalue(A);
  }

  private leastEigenvalue(M: Float64Array): number {
    const { n, count, eigenvalues } = this;
    if (!this.backend.eigen(n, M, eigenvalues, false, count)) return Number.NaN;
    let least = Infinity;
    for (let k = 0; k < count; k++) least = Math.min(least, eigenvalues[k * n]);
    return least;
  }

  /** M = F' V F. */
  private toScaled(M: Float64Array, F: Float64Array, v: Float64Array): void {
    unpack(M, this.n, v, this.starts);
    this.times(this.product, "N", M, "N", F);
    this.times(M, "T", F, "N", this.product);
  }

  /** M = R M R'. */
  private fromScaled(M: Float64Array): void {
    this.times(this.product, "N", this.R, "N", M);
    this.times(M, "N", this.product, "T", this.R);
  }

  private times(
    C: Float64Array,
    transA: Transpose,
    A: Float64Array,
    transB: Transpose,
    B: Float64Array,
  ): void {
    this.backend.gemm(transA, transB, this.n, this.n, this.n, 1, A, B, 0, C, this.count);
  }
}
