/** The search ends when it knows the violation to this factor. */
const PRECISION = 1.001;
/** Below this share of the matrix's size a violation passes any check, so its order of magnitude is enough. */
const NEGLIGIBLE = 1e-11;

/**
 * max(0, -smallest eigenvalue) of a symmetric matrix, from above: the least shift that lets Cholesky pass. This
 * package has no backend, and a matrix that is psd to rounding costs one factorization.
 */
export function psdViolation(M: ArrayLike<number>, n: number): number {
  let squares = 0;
  for (let i = 0; i < n * n; i++) squares += M[i] ** 2;
  const size = Math.sqrt(squares);
  if (size === 0) return 0;
  if (!Number.isFinite(size)) return Infinity;
  const L = new Float64Array(n * n);
  let low = 8 * Number.EPSILON * size;
  if (isDefinite(M, n, low, L)) return 0;
  let high = NEGLIGIBLE * size;
  const isNegligible = isDefinite(M, n, high, L);
  if (!isNegligible) [low, high] = [high, PRECISION * size];
  while (high > (isNegligible ? 10 : PRECISION) * low) {
    const shift = Math.sqrt(low) * Math.sqrt(high);
    if (isDefinite(M, n, shift, L)) high = shift;
    else low = shift;
  }
  return high;
}

/** Whether M + shift I has a Cholesky factor. Overwrites L. */
function isDefinite(M: ArrayLike<number>, n: number, shift: number, L: Float64Array): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = M[i * n + j];
      for (let a = i * n, b = j * n, end = a + j; a < end; a++, b++) rest -= L[a] * L[b];
      if (j < i) L[i * n + j] = rest / L[j * n + j];
      else if (rest + shift > 0) L[i * n + i] = Math.sqrt(rest + shift);
      else return false;
    }
  }
  return true;
}
