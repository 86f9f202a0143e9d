// The loops of NewtonSystem and ConicRun, on n columns and m rows.
import type { Int } from "@sdproj/linalg";

export function multiple(n: Int, out: Float64Array, factor: number, a: Float64Array): void {
  for (let i = 0; i < n; i++) out[i] = factor * a[i];
}

/** out = alpha a + beta b. */
export function weighted(
  n: Int,
  out: Float64Array,
  alpha: number,
  a: Float64Array,
  beta: number,
  b: Float64Array,
): void {
  for (let i = 0; i < n; i++) out[i] = alpha * a[i] + beta * b[i];
}

/** (x, z) = (share dx, share dz + weight c). */
// biome-ignore format: the result, then the operands
export function newtonRhs(
  n: Int, m: Int, x: Float64Array, z: Float64Array,
  share: number, dx: Float64Array, dz: Float64Array, weight: number, c: Float64Array,
): void {
  multiple(n, x, share, dx);
  weighted(m, z, share, dz, weight, c);
}

/** a'x + b'z. */
export function innerProducts(
  n: Int,
  m: Int,
  a: Float64Array,
  x: Float64Array,
  b: Float64Array,
  z: Float64Array,
): number {
  let first = 0.0;
  let second = 0.0;
  for (let j = 0; j < n; j++) first += a[j] * x[j];
  for (let i = 0; i < m; i++) second += b[i] * z[i];
  return first + second;
}

/** (outX, outZ) = (x, z) + length (dx, dz). */
// biome-ignore format: the result, then the operands
export function combineSteps(
  n: Int, m: Int, outX: Float64Array, outZ: Float64Array,
  x: Float64Array, z: Float64Array, length: number, dx: Float64Array, dz: Float64Array,
): void {
  for (let j = 0; j < n; j++) outX[j] = x[j] + length * dx[j];
  for (let i = 0; i < m; i++) outZ[i] = z[i] + length * dz[i];
}

/** Takes ds from H dz to -H dz - c - rescaling s. */
export function slackStep(
  m: Int,
  ds: Float64Array,
  c: Float64Array,
  rescaling: number,
  s: Float64Array,
): void {
  for (let i = 0; i < m; i++) ds[i] = -ds[i] - c[i] - rescaling * s[i];
}

/** On the grouped rows, ds = dtau b - share residual - A dx. `Adx` is overwritten. */
// biome-ignore format: the data, then the step
export function slackFromRows(
  n: Int, m: Int, start: Int32Array, index: Int32Array, value: Float64Array, b: Float64Array, isGrouped: Uint8Array,
  ds: Float64Array, dx: Float64Array, dtau: number, share: number, residual: Float64Array, Adx: Float64Array,
): void {
  for (let i = 0; i < m; i++) Adx[i] = 0;
  for (let j = 0, p = 0; j < n; j++) {
    const factor = dx[j];
    for (const end = start[j + 1]; p < end; p++) Adx[index[p]] += value[p] * factor;
  }
  for (let i = 0; i < m; i++) if (isGrouped[i] !== 0) ds[i] = dtau * b[i] - share * residual[i] - Adx[i];
}
