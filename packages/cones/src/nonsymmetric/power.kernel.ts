// The barrier of the cone x^alpha y^beta >= |z|, where beta = 1 - alpha. Its dual holds (u, v, w) with p >= |w|, where
// p = (u / alpha)^alpha (v / beta)^beta, and has the barrier f* = -log(p - w) - log(p + w) - beta log u - alpha log v.
// The Hessian of p is -alpha beta p r r', with r = (1 / u, -1 / v, 0). barrier.kernel.ts says what each function gives.
import type { Int } from "@sdproj/linalg";
import { LAST_NEWTON_STEP, ROOT_COLUMNS, store3 } from "./vector3.kernel.js";

/** With x^alpha y^beta this many times |z|, the gradient's third entry is zero to rounding. */
const ON_AXIS = 1e50;

/** x^alpha y^(1 - alpha). */
export function geometricMean(x: number, y: number, alpha: number): number {
  return y * Math.exp(alpha * Math.log(x / y));
}

export function isInPower(x: number, y: number, z: number, alpha: number): boolean {
  return x > 0 && y > 0 && geometricMean(x, y, alpha) > Math.abs(z);
}

export function powerDualShadow(
  alpha: number,
  out: Float64Array,
  at: Int,
  u: number,
  v: number,
  w: number,
): void {
  const beta = 1 - alpha;
  const p = geometricMean(u / alpha, v / beta, alpha);
  const below = 1 / (p - w);
  const above = 1 / (p + w);
  const sum = p * (below + above);
  store3(out, at, (alpha * sum + beta) / u, (beta * sum + alpha) / v, -2 * w * below * above);
}

/**
 * With t = -1 / (w z) and R = x^alpha y^beta / |z|, the dual shadow of the result is (x, y, z) where
 * alpha log(1 + t + t / alpha) + beta log(1 + t + t / beta) - log(1 + 2 t) / 2 = log R.
 */
export function powerPrimalShadow(
  alpha: number,
  out: Float64Array,
  at: Int,
  x: number,
  y: number,
  z: number,
): void {
  const beta = 1 - alpha;
  const height = Math.abs(z);
  const excess = (geometricMean(x, y, alpha) - height) / height;
  if (excess > ON_AXIS) {
    store3(out, at, (1 + alpha) / x, (1 + beta) / y, 0);
    return;
  }
  // The left side is concave, and largest for alpha = 1/2. Newton's method rises from that case's root.
  const R = 1 + excess;
  const root = R * Math.sqrt(R * R + 3);
  let t = R * R < 3 ? (excess * (R + 1)) / (3 - R * R + root) : (R * R - 3 + root) / 9;
  const goal = Math.log1p(excess);
  const a = 1 + 1 / alpha;
  const b = 1 + 1 / beta;
  for (let step = Infinity; step > LAST_NEWTON_STEP * t; t += step) {
    const value = alpha * Math.log1p(a * t) + beta * Math.log1p(b * t) - 0.5 * Math.log1p(2 * t);
    step = (goal - value) / ((1 + alpha) / (1 + a * t) + (1 + beta) / (1 + b * t) - 1 / (1 + 2 * t));
  }
  store3(out, at, (1 + alpha + alpha / t) / x, (1 + beta + beta / t) / y, -1 / (t * z));
}

export function powerHessianRoot(alpha: number, B: Float64Array, u: number, v: number, w: number): void {
  const beta = 1 - alpha;
  const p = geometricMean(u / alpha, v / beta, alpha);
  const below = p / (p - w);
  const above = p / (p + w);
  const curvature = Math.sqrt(alpha * beta * (below + above));
  store3(B, 0, (alpha * below) / u, (alpha * above) / u, curvature / u);
  B[3] = Math.sqrt(beta) / u;
  store3(B, ROOT_COLUMNS, (beta * below) / v, (beta * above) / v, -curvature / v);
  B[ROOT_COLUMNS + 4] = Math.sqrt(alpha) / v;
  B[2 * ROOT_COLUMNS] = -below / p;
  B[2 * ROOT_COLUMNS + 1] = above / p;
}

// biome-ignore format: the point, then the directions
export function powerCorrection(
  alpha: number, u: number, v: number, w: number,
  a: Float64Array, from: Int, b: Float64Array, at: Int,
): void {
  const beta = 1 - alpha;
  const p = geometricMean(u / alpha, v / beta, alpha);
  // The relative changes of u and v along a and b. The first two entries of the result are scaled likewise until the end.
  const au = a[from] / u;
  const av = a[from + 1] / v;
  const bu = b[at] / u;
  const bv = b[at + 1] / v;
  const ar = au - av;
  const br = bu - bv;
  let first = beta * au * bu;
  let second = alpha * av * bv;
  let third = 0.0;
  for (let sign = -1.0; sign <= 1; sign += 2) {
    const psi = p + sign * w;
    const aPsi = (p * (alpha * au + beta * av) + sign * a[from + 2]) / psi;
    const bPsi = (p * (alpha * bu + beta * bv) + sign * b[at + 2]) / psi;
    const half = (-alpha * beta * p) / (2 * psi);
    const alongGradient = (aPsi * bPsi - half * ar * br) / psi;
    const alongR = aPsi * br + bPsi * ar;
    first += half * (alpha * ar * br - au * br - bu * ar - alongR) + alpha * p * alongGradient;
    second += half * (beta * ar * br + av * br + bv * ar + alongR) + beta * p * alongGradient;
    third += sign * alongGradient;
  }
  store3(b, at, first / u, second / v, third);
}
