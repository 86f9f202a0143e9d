import type { BlockSpace } from "@sdproj/ipm";
import type { SliceMap, ThinProducts } from "./slice.js";

/** Loops over the entries beat the backend's dense products while they hold less than this share of the matrix. */
const SPARSE_SHARE = 1 / 32;

/** Positions with row <= col in a symmetric matrix. */
export interface Positions {
  readonly row: Int32Array;
  readonly col: Int32Array;
}

/** A(X)_k = factor_k X[row_k, col_k], on one psd block. */
export class EntryMap implements SliceMap {
  readonly rows: number;
  readonly thin?: ThinProducts;
  private readonly n: number;
  private readonly row: Int32Array;
  private readonly col: Int32Array;

  constructor(
    readonly space: BlockSpace,
    { row, col }: Positions,
    private readonly factor: Float64Array,
  ) {
    this.n = space.order;
    this.row = row;
    this.col = col;
    this.rows = factor.length;
    if (this.rows < SPARSE_SHARE * space.length) this.thin = this;
  }

  apply(out: Float64Array, X: Float64Array): void {
    const { n, factor, row, col } = this;
    for (let k = 0; k < out.length; k++)
      out[k] = 0.5 * factor[k] * (X[row[k] + n * col[k]] + X[col[k] + n * row[k]]);
  }

  adjoint(out: Float64Array, y: Float64Array): void {
    const { n, factor, row, col } = this;
    out.fill(0);
    for (let k = 0; k < y.length; k++) {
      out[row[k] + n * col[k]] += 0.5 * factor[k] * y[k];
      out[col[k] + n * row[k]] += 0.5 * factor[k] * y[k];
    }
  }

  diagonal(out: Float64Array, P: Float64Array): void {
    const { n, factor, row, col } = this;
    for (let k = 0; k < out.length; k++)
      out[k] =
        0.5 * factor[k] ** 2 * (P[row[k] * (n + 1)] * P[col[k] * (n + 1)] + P[row[k] + n * col[k]] ** 2);
  }

  factoredDiagonal(out: Float64Array, U: Float64Array, d: Float64Array): void {
    const { n, factor, row, col } = this;
    const squares = new Float64Array(n);
    out.fill(0);
    for (let j = 0; j < n; j++) {
      const [at, weight] = [j * n, d[j]];
      for (let i = 0; i < n; i++) squares[i] += weight * U[at + i] * U[at + i];
      for (let k = 0; k < out.length; k++) out[k] += weight * U[at + row[k]] * U[at + col[k]];
    }
    for (let k = 0; k < out.length; k++)
      out[k] = 0.5 * factor[k] ** 2 * (squares[row[k]] * squares[col[k]] + out[k] ** 2);
  }

  adjointTimes(out: Float64Array, y: Float64Array, T: Float64Array, t: number): void {
    const { n, factor, row, col } = this;
    out.fill(0);
    for (let at = 0; at < n * t; at += n) {
      for (let k = 0; k < y.length; k++) {
        const half = 0.5 * factor[k] * y[k];
        out[at + row[k]] += half * T[at + col[k]];
        out[at + col[k]] += half * T[at + row[k]];
      }
    }
  }

  applyOuter(out: Float64Array, P: Float64Array, T: Float64Array, t: number): void {
    const { n, factor, row, col } = this;
    out.fill(0);
    for (let at = 0; at < n * t; at += n) {
      for (let k = 0; k < out.length; k++)
        out[k] += P[at + row[k]] * T[at + col[k]] + P[at + col[k]] * T[at + row[k]];
    }
    for (let k = 0; k < out.length; k++) out[k] *= 0.5 * factor[k];
  }
}
