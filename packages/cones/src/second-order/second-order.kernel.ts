// The loops of SecondOrderCone. Cone k has the Lorentz norms of s and z at 2k and 2k + 1 of `norms`.
import type { Int } from "@sdproj/linalg";
import { apply } from "./operator.kernel.js";

/** ||x|| for the cone's entries (t, x) that begin at `at`. */
export function tailNorm(v: Float64Array, at: Int, size: Int): number {
  let sum = 0.0;
  for (let i = 1; i < size; i++) sum += v[at + i] * v[at + i];
  return Math.sqrt(sum);
}

/** sqrt(t^2 - ||x||^2), which is not positive outside the interior. */
function lorentzNorm(v: Float64Array, at: Int, size: Int): number {
  const radius = tailNorm(v, at, size);
  return Math.sqrt(v[at] - radius) * Math.sqrt(v[at] + radius);
}

/** The reciprocal of the longest step from v along d, read off after the boost that takes v to the cone's axis. */
function stepRate(v: Float64Array, at: Int, norm: number, d: Float64Array, row: Int, size: Int): number {
  let head = v[at] * d[row];
  for (let i = 1; i < size; i++) head -= v[at + i] * d[row + i];
  head /= norm;
  const shift = (head + d[row]) / (v[at] + norm);
  let sum = 0.0;
  for (let i = 1; i < size; i++) {
    const entry = d[row + i] - shift * v[at + i];
    sum += entry * entry;
  }
  return (Math.sqrt(sum) - head) / norm;
}

export function secondOrderCenter(
  count: Int,
  starts: Int32Array,
  offsets: Int32Array,
  v: Float64Array,
): void {
  for (let k = 0; k < count; k++) {
    v[starts[k]] = 1;
    for (let i = 1; i < offsets[k + 1] - offsets[k]; i++) v[starts[k] + i] = 0;
  }
}

export function secondOrderMargin(
  count: Int,
  starts: Int32Array,
  offsets: Int32Array,
  v: Float64Array,
): number {
  let least = Infinity;
  for (let k = 0; k < count; k++)
    least = Math.min(least, v[starts[k]] - tailNorm(v, starts[k], offsets[k + 1] - offsets[k]));
  return least;
}

// biome-ignore format: the cones, their scaling, then the operands
export function secondOrderScale(
  count: Int, starts: Int32Array, offsets: Int32Array, s: Float64Array, z: Float64Array, norms: Float64Array,
  lambda: Float64Array, axis: Float64Array, spectrum: Float64Array,
  slacks: Float64Array, multipliers: Float64Array,
): boolean {
  for (let k = 0; k < count; k++) {
    const at = offsets[k];
    const size = offsets[k + 1] - at;
    let product = 0.0;
    for (let i = 0; i < size; i++) {
      s[at + i] = slacks[starts[k] + i];
      z[at + i] = multipliers[starts[k] + i];
      product += s[at + i] * z[at + i];
    }
    const sNorm = lorentzNorm(s, at, size);
    const zNorm = lorentzNorm(z, at, size);
    if (!(sNorm > 0 && zNorm > 0)) return false;
    norms[2 * k] = sNorm;
    norms[2 * k + 1] = zNorm;
    // On s and z scaled to Lorentz norm 1, whose product is at least 1, the scaling point is (s + J z) / 2 gamma.
    const gamma = Math.sqrt(0.5 + 0.5 * Math.max(product / (sNorm * zNorm), 1));
    const sHead = s[at] / sNorm + gamma;
    const zHead = z[at] / zNorm + gamma;
    const root = Math.sqrt(sNorm * zNorm);
    const share = root / (sHead + zHead);
    lambda[at] = root * gamma;
    for (let i = at + 1; i < at + size; i++) {
      const sUnit = s[i] / sNorm;
      const zUnit = z[i] / zNorm;
      lambda[i] = share * (zHead * sUnit + sHead * zUnit);
      axis[i] = sUnit - zUnit;
    }
    const length = tailNorm(axis, at, size);
    if (length > 0) for (let i = at + 1; i < at + size; i++) axis[i] /= length;
    const radius = length / (2 * gamma);
    const stretch = radius + Math.sqrt(1 + radius * radius);
    const middle = sNorm / zNorm;
    spectrum[3 * k] = middle * stretch * stretch;
    spectrum[3 * k + 1] = middle;
    spectrum[3 * k + 2] = middle / (stretch * stretch);
  }
  return true;
}

/**
 * c = s + W (lambda \ (weight (W^-1 ds) o (W dz) - mu e)), where o is the Jordan product and \ undoes it. `a` has
 * room for the largest cone.
 */
// biome-ignore format: the cones, their scaling, then the operands
export function secondOrderCorrector(
  count: Int, starts: Int32Array, offsets: Int32Array, s: Float64Array, norms: Float64Array,
  lambda: Float64Array, axis: Float64Array, spectrum: Float64Array, a: Float64Array,
  out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number,
): void {
  for (let k = 0; k < count; k++) {
    const row = starts[k];
    const at = offsets[k];
    const size = offsets[k + 1] - at;
    const high = Math.sqrt(spectrum[3 * k]);
    const middle = Math.sqrt(spectrum[3 * k + 1]);
    const low = Math.sqrt(spectrum[3 * k + 2]);
    let head = -mu;
    if (weight === 0) for (let i = 1; i < size; i++) a[i] = 0;
    else {
      apply(axis, at, size, 1 / high, 1 / middle, 1 / low, a, 0, ds, row);
      apply(axis, at, size, high, middle, low, out, row, dz, row);
      for (let i = 0; i < size; i++) head += weight * a[i] * out[row + i];
      for (let i = 1; i < size; i++) a[i] = weight * (a[0] * out[row + i] + out[row] * a[i]);
    }
    head *= lambda[at];
    for (let i = 1; i < size; i++) head -= lambda[at + i] * a[i];
    a[0] = head / (norms[2 * k] * norms[2 * k + 1]);
    for (let i = 1; i < size; i++) a[i] = (a[i] - a[0] * lambda[at + i]) / lambda[at];
    apply(axis, at, size, high, middle, low, out, row, a, 0);
    for (let i = 0; i < size; i++) out[row + i] += s[at + i];
  }
}

// biome-ignore format: the cones, then the operands
export function secondOrderStep(
  count: Int, starts: Int32Array, offsets: Int32Array, s: Float64Array, z: Float64Array, norms: Float64Array,
  ds: Float64Array, dz: Float64Array, limit: number,
): number {
  let rate = 0.0;
  for (let k = 0; k < count; k++) {
    const size = offsets[k + 1] - offsets[k];
    rate = Math.max(rate, stepRate(s, offsets[k], norms[2 * k], ds, starts[k], size));
    rate = Math.max(rate, stepRate(z, offsets[k], norms[2 * k + 1], dz, starts[k], size));
  }
  return Math.min(limit, 1 / rate);
}
