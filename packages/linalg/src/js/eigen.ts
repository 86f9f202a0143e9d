import { makeReflector, reflect } from "./householder.js";

/** Implicit QL takes about two sweeps per eigenvalue. The bound only rules out an endless loop. */
const MAX_SWEEPS = 200;
/** In a matrix scaled to 1, an entry this small is far below rounding, and its square cannot underflow. */
const NEGLIGIBLE = 1e-150;

/** Householder reduction to tridiagonal form, then implicit QL. `work` holds 3 n numbers. */
export function eigen(
  n: number,
  A: Float64Array,
  values: Float64Array,
  vectors: boolean,
  work: Float64Array,
): boolean {
  let largest = 0;
  for (let j = 0; j < n; j++) for (let i = j; i < n; i++) largest = Math.max(largest, Math.abs(A[i + j * n]));
  if (!Number.isFinite(largest)) return false;
  // A power of two scales without rounding.
  const scale = largest > 0 ? 2 ** Math.min(1023, Math.floor(Math.log2(largest))) : 1;
  for (let j = 0; j < n; j++) for (let i = j; i < n; i++) A[i + j * n] /= scale;

  tridiagonalize(n, A, values, work);
  if (vectors) formBasis(n, A, work);
  if (!diagonalize(n, values, work, vectors ? A : undefined)) return false;
  sortAscending(n, values, vectors ? A : undefined);
  for (let i = 0; i < n; i++) values[i] *= scale;
  return true;
}

/** Leaves the subdiagonal in work[0..n), each tau in work[n..2n) and the reflectors below A's diagonal. */
function tridiagonalize(n: number, A: Float64Array, diagonal: Float64Array, work: Float64Array): void {
  const w = 2 * n;
  for (let k = 0; k < n; k++) {
    const v = k * n;
    diagonal[k] = A[v + k];
    if (k === n - 1) break;
    const tau = makeReflector(A, v + k + 1, v + n);
    work[k] = A[v + k + 1];
    work[n + k] = tau;
    if (tau === 0) continue;
    A[v + k + 1] = 1;

    // H A H = A - v w' - w v', where p = tau A v and w = p - (tau p'v / 2) v.
    for (let i = k + 1; i < n; i++) work[w + i] = 0;
    let pv = 0;
    for (let j = k + 1; j < n; j++) {
      const vj = A[v + j];
      let sum = A[j + j * n] * vj;
      for (let i = j + 1; i < n; i++) {
        const entry = A[i + j * n];
        sum += entry * A[v + i];
        work[w + i] += entry * vj;
      }
      work[w + j] = tau * (work[w + j] + sum);
      pv += work[w + j] * vj;
    }
    for (let i = k + 1; i < n; i++) work[w + i] -= 0.5 * tau * pv * A[v + i];
    for (let j = k + 1; j < n; j++) {
      const vj = A[v + j];
      const wj = work[w + j];
      for (let i = j; i < n; i++) A[i + j * n] -= A[v + i] * wj + work[w + i] * vj;
    }
  }
}

/** Multiplies out the reflectors, last first, so that each column is free by the time it is needed. */
function formBasis(n: number, A: Float64Array, work: Float64Array): void {
  for (let k = n - 1; k >= 0; k--) {
    for (let i = 0; i < n; i++) A[i + k * n] = i === k ? 1 : 0;
    const tau = k > 0 ? work[n + k - 1] : 0;
    if (tau !== 0) for (let j = k; j < n; j++) reflect(A, k + (k - 1) * n, tau, k + j * n, n - k);
  }
}

/** Implicit QL with Wilkinson's shift on diagonal d and subdiagonal e, rotating Z's columns along. */
function diagonalize(n: number, d: Float64Array, e: Float64Array, Z: Float64Array | undefined): boolean {
  for (let top = 0; top < n; top++) {
    for (let sweep = 0; ; sweep++) {
      let bottom = top;
      while (bottom < n - 1 && !splits(d, e, bottom, sweep)) bottom++;
      if (bottom === top) break;
      if (sweep === MAX_SWEEPS) return false;

      const ratio = (d[top + 1] - d[top]) / (2 * e[top]);
      const root = Math.sqrt(ratio * ratio + 1);
      let g = d[bottom] - d[top] + e[top] / (ratio + (ratio < 0 ? -root : root));
      let sine = 1;
      let cosine = 1;
      let moved = 0;
      for (let i = bottom - 1; i >= top; i--) {
        const bulge = sine * e[i];
        const kept = cosine * e[i];
        let radius = Math.sqrt(bulge * bulge + g * g);
        if (radius < NEGLIGIBLE) radius = Math.hypot(bulge, g);
        e[i + 1] = radius;
        sine = radius > 0 ? bulge / radius : 0;
        cosine = radius > 0 ? g / radius : 1;
        g = d[i + 1] - moved;
        const turned = (d[i] - g) * sine + 2 * cosine * kept;
        moved = sine * turned;
        d[i + 1] = g + moved;
        g = cosine * turned - kept;
        if (Z) rotateColumns(n, Z, i, cosine, sine);
      }
      d[top] -= moved;
      e[top] = g;
      e[bottom] = 0;
    }
  }
  return true;
}

/** Relative to its neighbours at first, which keeps small eigenvalues; to the whole matrix if that is slow. */
function splits(d: Float64Array, e: Float64Array, i: number, sweep: number): boolean {
  const size = Math.abs(d[i]) + Math.abs(d[i + 1]) + (sweep > MAX_SWEEPS / 4 ? 1 : 0);
  return Math.abs(e[i]) <= 0.5 * Number.EPSILON * size + NEGLIGIBLE;
}

function rotateColumns(n: number, Z: Float64Array, column: number, cosine: number, sine: number): void {
  for (let i = column * n, end = i + n; i < end; i++) {
    const left = Z[i];
    const right = Z[i + n];
    Z[i] = cosine * left - sine * right;
    Z[i + n] = sine * left + cosine * right;
  }
}

/** Selection sort, which moves each column at most once. */
function sortAscending(n: number, values: Float64Array, Z: Float64Array | undefined): void {
  for (let j = 0; j < n; j++) {
    let least = j;
    for (let k = j + 1; k < n; k++) if (values[k] < values[least]) least = k;
    if (least === j) continue;
    [values[j], values[least]] = [values[least], values[j]];
    for (let i = 0; Z && i < n; i++) {
      const kept = Z[i + j * n];
      Z[i + j * n] = Z[i + least * n];
      Z[i + least * n] = kept;
    }
  }
}
