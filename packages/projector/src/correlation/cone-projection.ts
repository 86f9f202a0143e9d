import { addScaled, type BlockSpace, dot, norm, setScaled } from "@sdproj/ipm";
import { shiftToTrace } from "./shift-to-trace.js";
import type { Slice } from "./slice.js";

/** One psd block of Z = U diag(values) U'. */
interface Spectrum {
  readonly block: number;
  readonly n: number;
  readonly U: Float64Array;
  readonly values: Float64Array;
  /** How many eigenvalues, the first ones, are not positive. */
  negatives: number;
}

/**
 * The projection of Z onto the cone, and its derivative J(H) = U (Omega o U'HU) U'. Omega is 1 between positive
 * eigenvalues, 0 between the others, and l_j / (l_j - l_i) between a positive l_j and another l_i.
 */
export class ConeProjection {
  private readonly space: BlockSpace;
  /** The eigenvectors of psd blocks, and the entries of diagonal ones. */
  private readonly frame: Float64Array;
  private readonly spectra: Spectrum[];
  private readonly H: Float64Array;
  /** Room for one whole block, or for two matrices of half its columns. */
  private readonly work: Float64Array;
  private readonly image: Float64Array;

  constructor(private readonly slice: Slice) {
    const { space, rows } = slice.map;
    this.space = space;
    this.frame = space.zeros();
    this.H = space.zeros();
    this.spectra = space.blocks.flatMap(({ kind, size: n }, block) =>
      kind === "psd"
        ? { block, n, U: space.block(this.frame, block), values: space.arena.doubles(n), negatives: 0 }
        : [],
    );
    this.work = space.arena.doubles(this.spectra.reduce((most, { n }) => Math.max(most, n * n), 0));
    this.image = space.arena.doubles(rows);
  }

  /**
   * Sets X to the projection of Z = target + A*(y) and returns ||Z||, which is not finite if that failed. Where the
   * slice has an `identity`, y first moves along it until X has the trace that b asks for, which minimizes theta there.
   */
  project(X: Float64Array, target: Float64Array, y: Float64Array, b: Float64Array): number {
    const { frame, space } = this;
    const { identity } = this.slice;
    this.slice.map.adjoint(frame, y);
    space.backend.combine(frame.length, 1, frame, 1, target, frame);
    const size = Math.sqrt(space.backend.dot(frame.length, frame, frame));
    this.forDiagonal((i) => {
      X[i] = Math.max(frame[i], 0);
    });
    for (const spectrum of this.spectra) {
      const { n, U, values } = spectrum;
      if (!this.decompose(n, U, values, true)) return Number.NaN;
      if (identity) addScaled(y, shiftToTrace(values, dot(b, identity)), identity);
      spectrum.negatives = values.findLastIndex((value) => value <= 0) + 1;
      this.synthesize(space.block(X, spectrum.block), spectrum, spectrum.negatives, values);
    }
    return size;
  }

  /** The largest eigenvalue of A*(y) on the face that the slice lies in. Leaves the derivative as it is. */
  largestEigenvalue(y: Float64Array): number {
    const { H, space } = this;
    let largest = -Infinity;
    this.slice.map.adjoint(H, y);
    this.forDiagonal((i) => {
      largest = Math.max(largest, H[i]);
    });
    for (const { block, n } of this.spectra) {
      const values = new Float64Array(n);
      largest = Math.max(
        largest,
        this.decompose(n, space.block(H, block), values, false) ? values[n - 1] : Infinity,
      );
    }
    return largest;
  }

  /** out = A(J(A*(y))) */
  curvature(out: Float64Array, y: Float64Array): void {
    const { H, frame, space, image } = this;
    const { map } = this.slice;
    if (map.thin) {
      const { T, t, isPositive, P } = this.thinSide(this.spectra[0]);
      map.thin.adjointTimes(P, y, T, t);
      this.weigh(this.spectra[0]);
      map.thin.applyOuter(out, P, T, t);
      if (isPositive) return;
      map.adjoint(H, y);
      map.apply(image, H);
      setScaled(out, -1, out);
      addScaled(out, 1, image);
      return;
    }
    map.adjoint(H, y);
    this.forDiagonal((i) => {
      if (frame[i] <= 0) H[i] = 0;
    });
    for (const spectrum of this.spectra) {
      const { n, block } = spectrum;
      const { T, t, isPositive, P } = this.thinSide(spectrum);
      space.backend.gemm("N", "N", n, t, n, 1, space.block(H, block), T, 0, P);
      this.weigh(spectrum);
      space.backend.gemm(
        "N",
        "T",
        n,
        n,
        t,
        isPositive ? 1 : -1,
        P,
        T,
        isPositive ? 0 : 1,
        space.block(H, block),
      );
    }
    map.apply(out, H);
  }

  /**
   * Sets out near to the diagonal of A J A*, and prepares the slice's own preconditioner. Omega_ij is taken as
   * d_i d_j, where d is the mean of Omega against the positives.
   */
  precondition(out: Float64Array, damping: number): void {
    const { H, frame, space } = this;
    const { map } = this.slice;
    this.forDiagonal((i) => {
      H[i] = frame[i] > 0 ? 1 : 0;
    });
    for (const spectrum of this.spectra) {
      const { n, U, values, negatives } = spectrum;
      const d = values.map((value, i) => {
        if (i >= negatives) return 1;
        let mean = 0;
        for (let j = negatives; j < n; j++) mean += 1 / (1 - value / values[j]) / (n - negatives);
        return mean;
      });
      if (map.thin) map.thin.factoredDiagonal(out, U, d);
      else this.synthesize(space.block(H, spectrum.block), spectrum, 0, d);
      this.slice.preconditioner?.prepare(U, d, negatives, damping);
    }
    if (!map.thin) map.diagonal(out, H);
  }

  /** A(I), for the identity of the face that the slice lies in. */
  identityImage(out: Float64Array): void {
    const { H, space } = this;
    const { map, kernel: N } = this.slice;
    const n = space.order;
    H.fill(0);
    if (N) space.backend.gemm("N", "T", n, n, N.length / n, -1, N, N, 0, H);
    space.addIdentity(H, 1);
    map.apply(out, H);
  }

  /** The diagonal of A A*. */
  rowSquares(out: Float64Array): void {
    this.H.fill(0);
    this.space.addIdentity(this.H, 1);
    this.slice.map.diagonal(out, this.H);
  }

  /** The t <= n/2 eigenvectors T of the rarer sign. For the negatives, the same formulas give H - J(H). */
  private thinSide({ n, U, negatives }: Spectrum): {
    T: Float64Array;
    t: number;
    first: number;
    isPositive: boolean;
    P: Float64Array;
  } {
    const isPositive = 2 * negatives >= n;
    const [first, t] = isPositive ? [negatives, n - negatives] : [0, negatives];
    return {
      T: U.subarray(first * n, (first + t) * n),
      t,
      first,
      isPositive,
      P: this.work.subarray(0, n * t),
    };
  }

  /** Turns P = H T into the P for which J(H) is the symmetric part of P T'. */
  private weigh(spectrum: Spectrum): void {
    const { n, U, values } = spectrum;
    const { t, first, P } = this.thinSide(spectrum);
    const M = this.work.subarray(n * t);
    this.space.backend.gemm("T", "N", n, t, n, 1, U, P, 0, M);
    const [from, to] = first === 0 ? [t, n] : [0, first];
    for (let j = 0; j < t; j++) {
      const value = values[first + j];
      for (let i = from; i < to; i++) M[i + j * n] *= 2 / (1 - values[i] / value);
    }
    this.space.backend.gemm("N", "N", n, t, n, 1, U, M, 0, P);
  }

  /** out = the sum over j >= first of weights[j] u_j u_j' */
  private synthesize(out: Float64Array, { n, U }: Spectrum, first: number, weights: Float64Array): void {
    const { work } = this;
    for (let j = first; j < n; j++) {
      const root = Math.sqrt(weights[j]);
      for (let i = 0; i < n; i++) work[i + (j - first) * n] = root * U[i + j * n];
    }
    this.space.backend.syrk("N", n, n - first, 1, work, 0, out);
    for (let j = 1; j < n; j++) for (let i = 0; i < j; i++) out[i + j * n] = out[j + i * n];
  }

  /** The kernel's directions get the eigenvalue -Infinity, which keeps them out of the projection and of J. */
  private decompose(n: number, Z: Float64Array, values: Float64Array, vectors: boolean): boolean {
    const { kernel: N } = this.slice;
    const { backend } = this.space;
    const k = N ? N.length / n : 0;
    if (N) {
      // (I - NN') Z (I - NN') - shift NN' = Z - W N' - N W', where W = Z N - N (N'Z N - shift I) / 2.
      const [W, inner, shift] = [this.work, new Float64Array(k * k), 2 * norm(Z) || 1];
      backend.gemm("N", "N", n, k, n, 1, Z, N, 0, W);
      backend.gemm("T", "N", k, k, n, 1, N, W, 0, inner);
      for (let i = 0; i < k; i++) inner[i * (k + 1)] -= shift;
      backend.gemm("N", "N", n, k, k, -0.5, N, inner, 1, W);
      backend.gemm("N", "T", n, n, k, -1, W, N, 1, Z);
      backend.gemm("N", "T", n, n, k, -1, N, W, 1, Z);
    }
    const succeeded = backend.eigen(n, Z, values, vectors);
    values.fill(-Infinity, 0, k);
    return succeeded;
  }

  private forDiagonal(visit: (index: number) => void): void {
    for (const { kind, offset, size, count } of this.space.runs) {
      if (kind === "diagonal") for (let i = offset; i < offset + size * count; i++) visit(i);
    }
  }
}
