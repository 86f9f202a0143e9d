import type { Backend } from "@sdproj/linalg";

/** `count` matrices of order n, back to back in each array. */
export interface MatrixPairs {
  readonly n: number;
  readonly count: number;
  /** Overwritten by its Cholesky factor. */
  readonly S: Float64Array;
  /** Overwritten. */
  readonly Z: Float64Array;
}

/**
 * The Nesterov-Todd scaling of each pair: R'ZR = Q'SQ = diag(lambda), where Q is the inverse of R'. With S = L L' and
 * L'ZL = V diag(lambda)^2 V', R = L V diag(lambda)^-1/2. Returns false unless all are positive definite.
 */
export function nesterovTodd(
  backend: Backend,
  { n, count, S: L, Z }: MatrixPairs,
  lambda: Float64Array,
  R: Float64Array,
  Q?: Float64Array,
): boolean {
  if (!backend.cholesky(n, L, count) || !backend.cholesky(n, Z, count)) return false;
  // Z's factor times S's has entries of lambda's size, so L'ZL comes out positive definite.
  for (let column = 0; column < n * count; column++) Z.fill(0, column * n, column * n + (column % n));
  backend.trmm("left", "T", n, n, L, Z, count);
  backend.syrk("N", n, n, 1, Z, 0, R, count);
  if (!backend.eigen(n, R, lambda, true, count)) return false;
  for (let column = 0; column < n * count; column++) {
    if (!(lambda[column] > 0)) return false;
    lambda[column] = Math.sqrt(lambda[column]);
    const root = Math.sqrt(lambda[column]);
    for (let at = column * n; at < (column + 1) * n; at++) {
      if (Q) Q[at] = R[at] * root;
      R[at] /= root;
    }
  }
  backend.trmm("left", "N", n, n, L, R, count);
  if (Q) backend.trsm("left", "T", n, n, L, Q, count);
  return true;
}
