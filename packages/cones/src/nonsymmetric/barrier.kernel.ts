// The barrier f* of a three-entry cone's dual, which has degree 3, and its conjugate f. The cone is the power cone
// with this alpha, or the exponential cone where alpha is 0.
import type { Int } from "@sdproj/linalg";
import {
  exponentialCorrection,
  exponentialDualShadow,
  exponentialHessianRoot,
  exponentialPrimalShadow,
  isInExponential,
} from "./exponential.kernel.js";
import {
  isInPower,
  powerCorrection,
  powerDualShadow,
  powerHessianRoot,
  powerPrimalShadow,
} from "./power.kernel.js";

export function isInterior(alpha: number, isDual: boolean, x: number, y: number, z: number): boolean {
  if (alpha === 0) return isDual ? isInExponential(x - y, -x, z) : isInExponential(x, y, z);
  return isDual ? isInPower(x / alpha, y / (1 - alpha), z, alpha) : isInPower(x, y, z, alpha);
}

/** out[at...] = -grad f*(z[from...]), which lies in the cone. */
export function dualShadow(alpha: number, out: Float64Array, at: Int, z: Float64Array, from: Int): void {
  if (alpha === 0) exponentialDualShadow(out, at, z[from], z[from + 1], z[from + 2]);
  else powerDualShadow(alpha, out, at, z[from], z[from + 1], z[from + 2]);
}

/** out[at...] = -grad f(s[from...]), which lies in the dual cone. */
export function primalShadow(alpha: number, out: Float64Array, at: Int, s: Float64Array, from: Int): void {
  if (alpha === 0) exponentialPrimalShadow(out, at, s[from], s[from + 1], s[from + 2]);
  else powerPrimalShadow(alpha, out, at, s[from], s[from + 1], s[from + 2]);
}

/** Writes the nonzeros of a B with B B' = hess f*(z[from...]), row by row, with ROOT_COLUMNS columns. */
export function hessianRoot(alpha: number, B: Float64Array, z: Float64Array, from: Int): void {
  if (alpha === 0) exponentialHessianRoot(B, z[from], z[from + 1], z[from + 2]);
  else powerHessianRoot(alpha, B, z[from], z[from + 1], z[from + 2]);
}

/** Replaces b[at...] by -1/2 times the third derivative of f* at z[k...], along a[from...] and itself. */
export function correction(
  alpha: number,
  z: Float64Array,
  k: Int,
  a: Float64Array,
  from: Int,
  b: Float64Array,
  at: Int,
): void {
  if (alpha === 0) exponentialCorrection(z[k], z[k + 1], z[k + 2], a, from, b, at);
  else powerCorrection(alpha, z[k], z[k + 1], z[k + 2], a, from, b, at);
}
