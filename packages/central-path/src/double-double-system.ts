import type { ConstraintMap } from "@sdproj/ipm";
import {
  addMultiple,
  addProducts,
  type DoubleDoubles,
  ddCholesky,
  ddSolve,
  fromDoubles,
  zeros,
} from "./double-double.js";

export interface DoubleDoubleIterate {
  readonly X: DoubleDoubles;
  readonly y: DoubleDoubles;
  readonly S: DoubleDoubles;
}

/** Shifts of the Schur matrix's diagonal to try, relative to it: from a few roundings upward. */
const SHIFTS = [1e-32, 1e-30, 1e-28, 1e-26, 1e-22, 1e-16];

/** HkmSystem's equations and the operations around them, dense and in double-double arithmetic. */
export class DoubleDoubleSystem {
  /** The psd blocks, and each entry of a diagonal one. */
  private readonly cells: { readonly offset: number; readonly n: number }[];
  private readonly rows: DoubleDoubles[];
  private readonly length: number;
  private readonly schur: DoubleDoubles;
  private readonly identity: DoubleDoubles;
  private X: DoubleDoubles;
  private inverseS: DoubleDoubles;

  constructor(map: ConstraintMap) {
    const { space, rows: m } = map;
    this.length = space.length;
    this.cells = space.blocks.flatMap(({ kind, size }, index) => {
      const offset = space.offsets[index];
      return kind === "psd"
        ? [{ offset, n: size }]
        : Array.from({ length: size }, (_, i) => ({ offset: offset + i, n: 1 }));
    });
    const work = space.zeros();
    space.addIdentity(work, 1);
    this.identity = this.X = this.inverseS = fromDoubles(work);
    this.rows = Array.from({ length: m }, (_, k) => {
      map.adjoint(
        work,
        Float64Array.from({ length: m }, (_, l) => Number(l === k)),
      );
      return fromDoubles(work);
    });
    this.schur = zeros(m * m);
  }

  /** v - A(X) */
  minusApply(v: DoubleDoubles, X: DoubleDoubles): DoubleDoubles {
    const out = v.slice();
    for (const [k, row] of this.rows.entries()) addProducts(out, k, -1, this.length, row, 0, 1, X, 0, 1);
    return out;
  }

  /** M - A*(y) */
  minusAdjoint(M: DoubleDoubles, y: DoubleDoubles): DoubleDoubles {
    const out = M.slice();
    for (const [k, row] of this.rows.entries()) {
      for (let i = 0; i < this.length; i++)
        if (row[2 * i] !== 0) addProducts(out, i, -1, 1, row, i, 0, y, k, 0);
    }
    return out;
  }

  /** M's Cholesky factors, if it is positive definite. */
  cholesky(M: DoubleDoubles): DoubleDoubles | undefined {
    const L = M.slice();
    return this.cells.every(({ offset, n }) => ddCholesky(n, L, offset)) ? L : undefined;
  }

  factor(X: DoubleDoubles, S: DoubleDoubles): boolean {
    const L = this.cholesky(S);
    if (!L) return false;
    this.X = X;
    this.inverseS = this.identity.slice();
    for (const { offset, n } of this.cells) {
      for (let j = 0; j < n; j++) ddSolve(n, L, offset, this.inverseS, offset + j * n);
    }
    const m = this.rows.length;
    const M = zeros(m * m);
    for (const [l, row] of this.rows.entries()) {
      const G = this.multiply(this.multiply(row, X), this.inverseS, true);
      for (let k = l; k < m; k++) addProducts(M, k + l * m, 1, this.length, this.rows[k], 0, 1, G, 0, 1);
    }
    return SHIFTS.some((shift) => {
      this.schur.set(M);
      for (let k = 0; k < m; k++) this.schur[2 * k * (m + 1) + 1] += shift * M[2 * k * (m + 1)];
      return ddCholesky(m, this.schur, 0);
    });
  }

  /** The direction to `target` times the identity that removes these residuals, corrected for an earlier one. */
  solve(
    target: number,
    primal: DoubleDoubles,
    dual: DoubleDoubles,
    earlier?: DoubleDoubleIterate,
  ): DoubleDoubleIterate {
    const { X, inverseS } = this;
    const base = addMultiple(addMultiple(zeros(this.length), target, inverseS), -1, X);
    if (earlier) addMultiple(base, -1, this.scaled(earlier.S, earlier.X));
    const stepX = (S: DoubleDoubles): DoubleDoubles => addMultiple(base.slice(), -1, this.scaled(S, X));
    const y = this.minusApply(primal, stepX(dual));
    ddSolve(this.rows.length, this.schur, 0, y, 0);
    const S = this.minusAdjoint(dual, y);
    return { X: this.symmetrized(stepX(S)), y, S };
  }

  /** V U S^-1, for symmetric U and V. */
  private scaled(U: DoubleDoubles, V: DoubleDoubles): DoubleDoubles {
    return this.multiply(this.multiply(U, V), this.inverseS, true);
  }

  /** A B, or A' B. Zeros in A cost little. */
  private multiply(A: DoubleDoubles, B: DoubleDoubles, transposed = false): DoubleDoubles {
    const out = zeros(this.length);
    for (const { offset, n } of this.cells) {
      const [down, across] = transposed ? [n, 1] : [1, n];
      for (let j = 0; j < n; j++) {
        for (let i = 0; i < n; i++)
          addProducts(out, offset + i + j * n, 1, n, A, offset + i * down, across, B, offset + j * n, 1);
      }
    }
    return out;
  }

  private symmetrized(M: DoubleDoubles): DoubleDoubles {
    const half = fromDoubles([0.5, 0.5]);
    const out = zeros(this.length);
    for (const { offset, n } of this.cells) {
      for (let j = 0; j < n; j++) {
        for (let i = 0; i < n; i++) {
          const [low, high] = [Math.min(i, j), Math.max(i, j)];
          addProducts(
            out,
            offset + i + j * n,
            1,
            2,
            M,
            offset + high + low * n,
            (high - low) * (n - 1),
            half,
            0,
            1,
          );
        }
      }
    }
    return out;
  }
}
