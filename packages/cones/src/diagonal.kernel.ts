// The loops of the zero and nonnegative cones. Entry i of a cone's own s, z and h belongs to row rows[i].
import type { Int } from "@sdproj/linalg";

export function fillRows(count: Int, rows: Int32Array, out: Float64Array, value: number): void {
  for (let i = 0; i < count; i++) out[rows[i]] = value;
}

export function multiplyRows(
  count: Int,
  rows: Int32Array,
  out: Float64Array,
  h: Float64Array,
  v: Float64Array,
): void {
  for (let i = 0; i < count; i++) out[rows[i]] = h[i] * v[rows[i]];
}

export function negate(count: Int, out: Float64Array, h: Float64Array): void {
  for (let i = 0; i < count; i++) out[i] = 0 - h[i];
}

export function nonnegativeMargin(count: Int, rows: Int32Array, v: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < count; i++) least = Math.min(least, v[rows[i]]);
  return least;
}

// biome-ignore format: the cone, then the operands
export function nonnegativeScale(
  count: Int, rows: Int32Array, s: Float64Array, z: Float64Array, h: Float64Array,
  slacks: Float64Array, multipliers: Float64Array,
): boolean {
  for (let i = 0; i < count; i++) {
    const slack = slacks[rows[i]];
    const multiplier = multipliers[rows[i]];
    if (!(slack > 0 && multiplier > 0)) return false;
    s[i] = slack;
    z[i] = multiplier;
    h[i] = slack / multiplier;
  }
  return true;
}

// biome-ignore format: the cone, then the operands
export function nonnegativeCorrector(
  count: Int, rows: Int32Array, s: Float64Array, z: Float64Array,
  out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number,
): void {
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    out[row] = s[i] + ((weight === 0 ? 0.0 : weight * ds[row] * dz[row]) - mu) / z[i];
  }
}

// biome-ignore format: the cone, then the operands
export function nonnegativeStep(
  count: Int, rows: Int32Array, s: Float64Array, z: Float64Array,
  ds: Float64Array, dz: Float64Array, limit: number,
): number {
  let step = limit;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    if (s[i] + step * ds[row] < 0) step = -s[i] / ds[row];
    if (z[i] + step * dz[row] < 0) step = -z[i] / dz[row];
  }
  return step;
}
