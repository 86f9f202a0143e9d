// The loops of NonsymmetricCone. Cone k has three entries of its own s and z from 3k, and nine of L and C from 9k.
import type { Int } from "@sdproj/linalg";
import { correction, dualShadow, isInterior, primalShadow } from "./barrier.kernel.js";
import { dualScaling, factorHessian, primalDualScaling, solveHessian } from "./scaling.kernel.js";
import { inner3 } from "./vector3.kernel.js";

/** A step is found to this relative precision. A cone is searched only if it shortens the step so far, which is rare. */
const STEP_PRECISION = 1e-10;

function isInside(alpha: number, isDual: boolean, v: Float64Array, at: Int): boolean {
  return isInterior(alpha, isDual, v[at], v[at + 1], v[at + 2]);
}

// biome-ignore format: the cones, their scaling, then the operands
export function nonsymmetricScale(
  count: Int, starts: Int32Array, alphas: Float64Array, s: Float64Array, z: Float64Array,
  L: Float64Array, C: Float64Array, work: Float64Array,
  slacks: Float64Array, multipliers: Float64Array, mu: number, dualOnly: boolean,
): boolean {
  for (let k = 0; k < count; k++) {
    const alpha = alphas[k];
    for (let i = 0; i < 3; i++) {
      s[3 * k + i] = slacks[starts[k] + i];
      z[3 * k + i] = multipliers[starts[k] + i];
    }
    if (!(isInside(alpha, false, s, 3 * k) && isInside(alpha, true, z, 3 * k))) return false;
    factorHessian(alpha, k, z, L, work);
    if (dualOnly) dualScaling(k, L, C, mu);
    else primalDualScaling(alpha, k, s, z, L, C, work);
  }
  return true;
}

export function nonsymmetricHessian(count: Int, C: Float64Array, values: Float64Array): void {
  for (let at = 0, next = 0; at < 9 * count; at += 9) {
    for (let j = at; j < at + 3; j++) {
      for (let i = at; i <= j; i++)
        values[next++] = -(C[i] * C[j] + C[i + 3] * C[j + 3] + C[i + 6] * C[j + 6]);
    }
  }
}

export function nonsymmetricMultiply(
  count: Int,
  starts: Int32Array,
  C: Float64Array,
  out: Float64Array,
  v: Float64Array,
): void {
  for (let k = 0, at = 0; k < count; k++, at += 9) {
    const row = starts[k];
    const a = inner3(C, at, v, row);
    const b = inner3(C, at + 3, v, row);
    const c = inner3(C, at + 6, v, row);
    for (let i = 0; i < 3; i++) out[row + i] = a * C[at + i] + b * C[at + 3 + i] + c * C[at + 6 + i];
  }
}

/** c = s + mu grad f*(z) - weight f*'''(z)[dz, hess f*(z)^-1 ds] / 2. */
// biome-ignore format: the cones, their scaling, then the operands
export function nonsymmetricCorrector(
  count: Int, starts: Int32Array, alphas: Float64Array, s: Float64Array, z: Float64Array,
  L: Float64Array, work: Float64Array,
  out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number,
): void {
  for (let k = 0; k < count; k++) {
    const row = starts[k];
    dualShadow(alphas[k], work, 0, z, 3 * k);
    for (let i = 0; i < 3; i++) out[row + i] = s[3 * k + i] - mu * work[i];
    if (weight === 0) continue;
    for (let i = 0; i < 3; i++) work[i] = ds[row + i];
    solveHessian(k, L, work);
    correction(alphas[k], z, 3 * k, dz, row, work, 0);
    for (let i = 0; i < 3; i++) out[row + i] += weight * work[i];
  }
}

/** The longest step up to the finite `limit` that keeps the interior points v + step d inside. */
// biome-ignore format: the cones, then the operands
export function nonsymmetricStep(
  count: Int, starts: Int32Array, alphas: Float64Array, isDual: boolean, v: Float64Array,
  d: Float64Array, limit: number,
): number {
  let step = limit;
  for (let k = 0, at = 0; k < count; k++, at += 3) {
    const row = starts[k];
    let low = 0.0;
    let t = step;
    do {
      if (isInterior(alphas[k], isDual, v[at] + t * d[row], v[at + 1] + t * d[row + 1], v[at + 2] + t * d[row + 2])) low = t;
      else step = t;
      t = 0.5 * (low + step);
    } while (step - low > STEP_PRECISION * step && t > low && t < step);
    step = low;
  }
  return step;
}

// biome-ignore format: the cones, then the operands
export function nonsymmetricCentrality(
  count: Int, starts: Int32Array, alphas: Float64Array, s: Float64Array, z: Float64Array, work: Float64Array,
  ds: Float64Array, dz: Float64Array, step: number,
): number {
  let least = Infinity;
  for (let k = 0; k < count; k++) {
    const alpha = alphas[k];
    for (let i = 0; i < 3; i++) {
      work[i] = s[3 * k + i] + step * ds[starts[k] + i];
      work[3 + i] = z[3 * k + i] + step * dz[starts[k] + i];
    }
    if (!(isInside(alpha, false, work, 0) && isInside(alpha, true, work, 3))) return 0;
    primalShadow(alpha, work, 0, work, 0);
    dualShadow(alpha, work, 3, work, 3);
    least = Math.min(least, 3 / inner3(work, 0, work, 3));
  }
  return Math.max(least, 0);
}
