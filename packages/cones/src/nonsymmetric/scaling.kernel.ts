// The scaling of one cone, as a column-major 3 x 3 matrix C with H = C C'. H has a condition number near 1 / mu^2, so
// every step works on factors. L is the Cholesky factor of hess f*(z), likewise. `work` has WORK_LENGTH entries.
import type { Int } from "@sdproj/linalg";
import { dualShadow, hessianRoot, primalShadow } from "./barrier.kernel.js";
import { inner3, ROOT_COLUMNS, store3 } from "./vector3.kernel.js";

export const WORK_LENGTH = 3 * ROOT_COLUMNS;
const DS = 0;
const DZ = 3;
const AXIS = 6;

/** Nearer than this to the central path, the second secant equation repeats the first to half the digits. */
const CENTRAL = 1.5e-8;
/** The rounding of an inner product of shadows, relative to its terms. */
const ROUNDING = 16 * Number.EPSILON;

/** Sets cone k's L, by Gram-Schmidt on the rows of the Hessian's root. */
export function factorHessian(
  alpha: number,
  k: Int,
  z: Float64Array,
  L: Float64Array,
  B: Float64Array,
): void {
  for (let i = 0; i < WORK_LENGTH; i++) B[i] = 0;
  hessianRoot(alpha, B, z, 3 * k);
  for (let j = 0; j < 3; j++) {
    let square = 0.0;
    for (let i = j; i < 3; i++) {
      let product = 0.0;
      for (let c = 0; c < ROOT_COLUMNS; c++) product += B[ROOT_COLUMNS * i + c] * B[ROOT_COLUMNS * j + c];
      if (i === j) square = product;
      L[9 * k + 3 * j + i] = product / Math.sqrt(square);
      if (i === j) continue;
      const share = product / square;
      for (let c = 0; c < ROOT_COLUMNS; c++) B[ROOT_COLUMNS * i + c] -= share * B[ROOT_COLUMNS * j + c];
    }
  }
}

function forward(L: Float64Array, l: Int, v: Float64Array, at: Int): void {
  v[at] /= L[l];
  v[at + 1] = (v[at + 1] - L[l + 1] * v[at]) / L[l + 4];
  v[at + 2] = (v[at + 2] - L[l + 2] * v[at] - L[l + 5] * v[at + 1]) / L[l + 8];
}

/** v = hess f*(z)^-1 v, for cone k. */
export function solveHessian(k: Int, L: Float64Array, v: Float64Array): void {
  const l = 9 * k;
  forward(L, l, v, 0);
  v[2] /= L[l + 8];
  v[1] = (v[1] - L[l + 5] * v[2]) / L[l + 4];
  v[0] = (v[0] - L[l + 1] * v[1] - L[l + 2] * v[2]) / L[l];
}

/** H = mu hess f*(z). */
export function dualScaling(k: Int, L: Float64Array, C: Float64Array, mu: number): void {
  const root = Math.sqrt(mu);
  for (let i = 9 * k; i < 9 * k + 9; i++) C[i] = root * L[i];
}

/**
 * Dahl and Andersen's scaling: the BFGS update of mu hess f*(z) that takes z to s, and the shadow of s to the
 * shadow of z. Near the central path, where the second equation is ill-defined, it meets the first alone.
 */
export function primalDualScaling(
  alpha: number,
  k: Int,
  s: Float64Array,
  z: Float64Array,
  L: Float64Array,
  C: Float64Array,
  work: Float64Array,
): void {
  const at = 3 * k;
  const l = 9 * k;
  const u = z[at];
  const v = z[at + 1];
  const w = z[at + 2];
  const terms = Math.abs(s[at] * u) + Math.abs(s[at + 1] * v) + Math.abs(s[at + 2] * w);
  const gap = Math.max(inner3(s, at, z, at), Number.EPSILON * terms);
  const mu = gap / 3;
  dualShadow(alpha, work, DS, z, at);
  primalShadow(alpha, work, DZ, s, at);
  for (let i = 0; i < 3; i++) {
    work[DS + i] = s[at + i] - mu * work[DS + i];
    work[DZ + i] = z[at + i] - mu * work[DZ + i];
  }
  const offCenter = inner3(work, DS, work, DZ);
  if (offCenter > CENTRAL * gap + ROUNDING * terms) {
    work[AXIS] = v * work[DZ + 2] - w * work[DZ + 1];
    work[AXIS + 1] = w * work[DZ] - u * work[DZ + 2];
    work[AXIS + 2] = u * work[DZ + 1] - v * work[DZ];
    for (let i = 0; i < 3; i++) {
      C[l + i] = s[at + i] / Math.sqrt(gap);
      C[l + 3 + i] = work[DS + i] / Math.sqrt(offCenter);
      C[l + 6 + i] = work[AXIS + i];
    }
    // What the update leaves of the Hessian M is a a' / (a' M^-1 a), with a orthogonal to z and dz.
    forward(L, l, work, AXIS);
    const length = Math.sqrt(mu / inner3(work, AXIS, work, AXIS));
    for (let i = 6; i < 9; i++) C[l + i] *= length;
    return;
  }
  // C = sqrt(mu) L + ds q' / sqrt(3 mu), where q = L'z / sqrt(3) is a unit vector.
  store3(work, AXIS, inner3(L, l, z, at), L[l + 4] * v + L[l + 5] * w, L[l + 8] * w);
  dualScaling(k, L, C, mu);
  const share = 1 / (3 * Math.sqrt(mu));
  for (let j = 0; j < 3; j++)
    for (let i = 0; i < 3; i++) C[l + 3 * j + i] += share * work[DS + i] * work[AXIS + j];
}
