// The barrier of the cone y log(z / y) >= x. Its dual holds (u, v, w) with psi = v - u - u log(-w / u) >= 0, and has
// the barrier f* = -log psi - log(-u) - log w. The Hessian of psi is u r r', with r = (1 / u, 0, -1 / w).
// barrier.kernel.ts says what each function gives.
import type { Int } from "@sdproj/linalg";
import { LAST_NEWTON_STEP, ROOT_COLUMNS, store3 } from "./vector3.kernel.js";

export function isInExponential(x: number, y: number, z: number): boolean {
  return y > 0 && z > 0 && y * Math.log(z / y) - x > 0;
}

export function exponentialDualShadow(out: Float64Array, at: Int, u: number, v: number, w: number): void {
  const log = Math.log(-w / u);
  const psi = v - u - u * log;
  store3(out, at, 1 / u - log / psi, 1 / psi, (1 - u / psi) / w);
}

/** With t = -1 / (u y), the dual shadow of the result is (x, y, z) where t + log(1 + t) = log(z / y) - x / y. */
export function exponentialPrimalShadow(out: Float64Array, at: Int, x: number, y: number, z: number): void {
  const log = Math.log(z / y);
  const gap = (y * log - x) / y;
  // The left side is concave, so Newton's method rises from this lower bound to the root.
  let t = gap < 2 ? gap / 2 : gap - Math.log1p(gap);
  for (let step = Infinity; step > LAST_NEWTON_STEP * t; t += step) {
    step = ((gap - t - Math.log1p(t)) * (1 + t)) / (2 + t);
  }
  const u = -1 / (t * y);
  store3(out, at, u, 1 / y + u * (1 + Math.log1p(t) - log), (1 + 1 / t) / z);
}

export function exponentialHessianRoot(B: Float64Array, u: number, v: number, w: number): void {
  const log = Math.log(-w / u);
  const psi = v - u - u * log;
  const curvature = Math.sqrt(-u / psi);
  store3(B, 0, -log / psi, curvature / u, 1 / u);
  B[ROOT_COLUMNS] = 1 / psi;
  B[2 * ROOT_COLUMNS] = -u / (w * psi);
  B[2 * ROOT_COLUMNS + 1] = -curvature / w;
  B[2 * ROOT_COLUMNS + 3] = 1 / w;
}

// biome-ignore format: the point, then the directions
export function exponentialCorrection(
  u: number, v: number, w: number,
  a: Float64Array, from: Int, b: Float64Array, at: Int,
): void {
  const log = Math.log(-w / u);
  const psi = v - u - u * log;
  // The relative changes of u, w and psi along a and b.
  const au = a[from] / u;
  const aw = a[from + 2] / w;
  const bu = b[at] / u;
  const bw = b[at + 2] / w;
  const aPsi = (a[from + 1] - log * a[from] - u * aw) / psi;
  const bPsi = (b[at + 1] - log * b[at] - u * bw) / psi;
  const ar = au - aw;
  const br = bu - bw;
  const half = u / (2 * psi);
  const alongGradient = (aPsi * bPsi - half * ar * br) / psi;
  const alongR = aPsi * br + bPsi * ar;
  b[at] = (au * bu + half * (ar * br - au * br - bu * ar - alongR)) / u - log * alongGradient;
  b[at + 1] = alongGradient;
  b[at + 2] = (aw * bw + half * (aw * br + bw * ar + alongR) - u * alongGradient) / w;
}
