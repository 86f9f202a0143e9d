/** The search ends when it knows the violation to this factor. */
const PRECISION = 1.001;
/** Below this share of the matrix's size a violation passes any check, so its order of magnitude is enough. */
const NEGLIGIBLE = 1e-11;
/** A matrix, or a row of its factor, is treated as sparse up to this share of nonzeros. */
const SPARSE = 0.25;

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
  const isDefinite = choleskyTest(M, n);
  let low = 8 * Number.EPSILON * size;
  if (isDefinite(low)) return 0;
  let high = NEGLIGIBLE * size;
  const isNegligible = isDefinite(high);
  if (!isNegligible) [low, high] = [high, PRECISION * size];
  while (high > (isNegligible ? 10 : PRECISION) * low) {
    const shift = Math.sqrt(low) * Math.sqrt(high);
    if (isDefinite(shift)) high = shift;
    else low = shift;
  }
  return high;
}

/** Tests whether M + shift I has a Cholesky factor. A sparse M costs far less than n^3. */
function choleskyTest(M: ArrayLike<number>, n: number): (shift: number) => boolean {
  const order = eliminationOrder(M, n);
  const L = new Float64Array(n * n);
  /** The columns of each row's nonzeros, left of the diagonal. */
  const [columns, counts] = [new Int32Array(n * n), new Int32Array(n)];
  const product = (i: number, j: number): number => {
    let a = i * n;
    let b = j * n;
    let sum = 0;
    if (counts[j] < SPARSE * j) {
      for (let k = b, end = b + counts[j]; k < end; k++) sum += L[a + columns[k]] * L[b + columns[k]];
      return sum;
    }
    const end = a + j;
    let odd = 0;
    // Two sums, so that one addition need not wait for the last.
    for (; a + 1 < end; a += 2, b += 2) {
      sum += L[a] * L[b];
      odd += L[a + 1] * L[b + 1];
    }
    return sum + odd + (a < end ? L[a] * L[b] : 0);
  };
  return (shift) => {
    for (let i = 0; i < n; i++) {
      counts[i] = 0;
      for (let j = 0; j < i; j++) {
        L[i * n + j] = (M[order[i] * n + order[j]] - product(i, j)) / L[j * n + j];
        if (L[i * n + j] !== 0) columns[i * n + counts[i]++] = j;
      }
      const pivot = M[order[i] * (n + 1)] - product(i, i) + shift;
      if (!(pivot > 0)) return false;
      L[i * n + i] = Math.sqrt(pivot);
    }
    return true;
  };
}

/** Maximum cardinality search, with which a chordal pattern has no fill. A dense matrix keeps its order. */
function eliminationOrder(M: ArrayLike<number>, n: number): Int32Array {
  const order = new Int32Array(n).map((_, i) => i);
  let nonzeros = 0;
  for (let k = 0; k < n * n; k++) if (M[k] !== 0) nonzeros++;
  if (nonzeros > SPARSE * n * n) return order;
  const neighbours = new Float64Array(n);
  for (let k = n - 1; k >= 0; k--) {
    let next = 0;
    for (let i = 1; i < n; i++) if (neighbours[i] > neighbours[next]) next = i;
    order[k] = next;
    neighbours[next] = -Infinity;
    for (let i = 0; i < n; i++) if (M[next * n + i] !== 0) neighbours[i]++;
  }
  return order;
}
