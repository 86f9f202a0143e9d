// The loops of Residuals. A residual and the sum of the sizes of its terms are gathered side by side.
import type { Int } from "@sdproj/linalg";

/** s - b tau. */
export function startRows(
  m: Int,
  b: Float64Array,
  s: Float64Array,
  tau: number,
  residual: Float64Array,
  terms: Float64Array,
): void {
  for (let i = 0; i < m; i++) {
    residual[i] = s[i] - b[i] * tau;
    terms[i] = Math.abs(b[i] * tau);
  }
}

/** Px, with the terms of Px + q tau. */
// biome-ignore format: the data, the point, then the results
export function addObjective(
  n: Int, start: Int32Array, index: Int32Array, value: Float64Array, q: Float64Array,
  x: Float64Array, tau: number, Px: Float64Array, terms: Float64Array,
): void {
  for (let j = 0, p = 0; j < n; j++) {
    let sum = 0.0;
    let size = Math.abs(q[j] * tau);
    for (const end = start[j + 1]; p < end; p++) {
      const term = value[p] * x[index[p]];
      sum += term;
      size += Math.abs(term);
    }
    Px[j] = sum;
    terms[j] = size;
  }
}

/** Adds Ax to the rows, and completes Px + A'z + q tau in the columns. */
// biome-ignore format: the data, the point, then the results
export function addConstraints(
  n: Int, start: Int32Array, index: Int32Array, value: Float64Array, q: Float64Array,
  x: Float64Array, z: Float64Array, tau: number, Px: Float64Array,
  rows: Float64Array, rowTerms: Float64Array, columns: Float64Array, columnTerms: Float64Array,
): void {
  for (let j = 0, p = 0; j < n; j++) {
    let sum = Px[j];
    let size = columnTerms[j];
    const xj = x[j];
    for (const end = start[j + 1]; p < end; p++) {
      const i = index[p];
      const inColumn = value[p] * z[i];
      const inRow = value[p] * xj;
      sum += inColumn;
      size += Math.abs(inColumn);
      rows[i] += inRow;
      rowTerms[i] += Math.abs(inRow);
    }
    columns[j] = sum + q[j] * tau;
    columnTerms[j] = size;
  }
}

/** out = v'a and v'b, the same with v over `costs`, and the largest sizes in v and in `residual`. */
export function sumTerms(
  n: Int,
  v: Float64Array,
  a: Float64Array,
  b: Float64Array,
  costs: Float64Array,
  residual: Float64Array,
  out: Float64Array,
): void {
  let first = 0.0;
  let second = 0.0;
  let third = 0.0;
  let fourth = 0.0;
  let largest = 0.0;
  let largestResidual = 0.0;
  for (let i = 0; i < n; i++) {
    const entry = v[i];
    const unscaled = entry / costs[i];
    first += entry * a[i];
    second += entry * b[i];
    third += unscaled * a[i];
    fourth += unscaled * b[i];
    if (Math.abs(entry) > largest) largest = Math.abs(entry);
    if (Math.abs(residual[i]) > largestResidual) largestResidual = Math.abs(residual[i]);
  }
  out[0] = first;
  out[1] = second;
  out[2] = third;
  out[3] = fourth;
  out[4] = largest;
  out[5] = largestResidual;
}

/** Returns the largest residual over its own terms. out[0] = DIMACS's measure on the original data. */
// biome-ignore format: the data, the point, then the result
export function measureRows(
  m: Int, b: Float64Array, isInequality: Uint8Array, units: Float64Array, floors: Float64Array,
  residual: Float64Array, terms: Float64Array, tau: number, rounding: number, out: Float64Array,
): number {
  let worst = 0.0;
  let squares = 0.0;
  let largest = 0.0;
  for (let i = 0; i < m; i++) {
    const size = Math.abs(residual[i]);
    const error = size / (tau * floors[i] + terms[i]);
    if (!(error <= worst)) worst = Math.max(worst, error);
    const reach = Math.abs(b[i] * tau);
    // A bound that the row is far from is neither violated nor a measure of the problem's size.
    if (isInequality[i] !== 0 && b[i] > 0 && terms[i] < 1.5 * reach) continue;
    const beyond = (size - rounding * terms[i]) / units[i];
    if (beyond > 0) squares += beyond * beyond;
    if (reach > largest * units[i]) largest = reach / units[i];
  }
  out[0] = Math.sqrt(squares) / (tau + largest);
  return worst;
}

/** As measureRows. */
// biome-ignore format: the data, the point, then the result
export function measureColumns(
  n: Int, q: Float64Array, units: Float64Array, floors: Float64Array,
  Px: Float64Array, residual: Float64Array, terms: Float64Array, tau: number, rounding: number, out: Float64Array,
): number {
  let worst = 0.0;
  let squares = 0.0;
  let largest = 0.0;
  for (let j = 0; j < n; j++) {
    const size = Math.abs(residual[j]);
    const error = size / (tau * floors[j] + terms[j]);
    if (!(error <= worst)) worst = Math.max(worst, error);
    const beyond = (size - rounding * terms[j]) / units[j];
    if (beyond > 0) squares += beyond * beyond;
    const cost = q[j] * tau;
    if (Math.abs(cost) > largest * units[j]) largest = Math.abs(cost) / units[j];
    if (Math.abs(cost + Px[j]) > largest * units[j]) largest = Math.abs(cost + Px[j]) / units[j];
  }
  out[0] = Math.sqrt(squares) / (tau + largest);
  return worst;
}
