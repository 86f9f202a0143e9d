import type { Backend } from "@sdproj/linalg";
import { range, submatrix } from "./entries.js";

/** A smaller pivot of a matrix with unit diagonal would give a null space too inexact to build on. */
const SMALLEST_PIVOT = 1e-4;
/** What the pivots may leave of a matrix with unit diagonal: the rounding of 15-digit data. */
const LEFTOVER = 1e-13;

/** The null space of a psd matrix is the range of [I; coefficients], with the free indices first and the pivots after. */
export interface SemidefiniteFactor {
  readonly pivots: number[];
  readonly free: number[];
  readonly coefficients: Float64Array;
  /** The Cholesky factor of the matrix on its pivots. */
  readonly factor: Float64Array;
}

/** Factors an n x n matrix with a positive diagonal. Undefined unless it is psd, with a rank beyond doubt. */
export function factorSemidefinite(
  n: number,
  M: Float64Array,
  backend: Backend,
): SemidefiniteFactor | undefined {
  const roots = Float64Array.from({ length: n }, (_, i) => Math.sqrt(M[i * (n + 1)]));
  const unit = new Float64Array(n * n);
  for (let j = 0; j < n; j++)
    for (let i = 0; i < n; i++) unit[i + j * n] = M[i + j * n] / roots[i] / roots[j];
  const L = unit.slice();
  const order = new Int32Array(n);
  const rank = backend.pivotedCholesky(n, L, order, SMALLEST_PIVOT);
  const pivots = [...order.subarray(0, rank)];
  const free = [...order.subarray(rank)];

  const top = submatrix(L, n, range(rank), range(rank));
  const bottom = submatrix(L, n, range(n).slice(rank), range(rank));
  const leftover = submatrix(unit, n, free, free);
  backend.syrk("N", free.length, rank, -1, bottom, 1, leftover);
  for (let j = 0; j < free.length; j++) {
    for (let i = j; i < free.length; i++)
      if (!(Math.abs(leftover[i + j * free.length]) <= LEFTOVER)) return undefined;
  }

  // With M = [top; bottom] [top; bottom]', the coefficients are -(bottom top^-1)'.
  backend.trsm("right", "N", free.length, rank, top, bottom);
  const coefficients = new Float64Array(rank * free.length);
  const factor = new Float64Array(rank * rank);
  for (let p = 0; p < rank; p++) {
    for (let j = 0; j < free.length; j++) {
      const value = bottom[j + p * free.length];
      if (Math.abs(value) > LEFTOVER)
        coefficients[p + j * rank] = (-value * roots[free[j]]) / roots[pivots[p]];
    }
    for (let j = 0; j <= p; j++) factor[p + j * rank] = roots[pivots[p]] * top[p + j * rank];
  }
  return { pivots, free, coefficients, factor };
}
