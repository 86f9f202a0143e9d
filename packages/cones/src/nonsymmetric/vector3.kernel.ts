import type { Int } from "@sdproj/linalg";

/** How many columns the root of a barrier's Hessian may have. */
export const ROOT_COLUMNS = 5;
/** Newton's method converges quadratically, so after a relative step this small it has full precision. */
export const LAST_NEWTON_STEP = 1e-8;

export function store3(out: Float64Array, at: Int, x: number, y: number, z: number): void {
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = z;
}

export function inner3(a: Float64Array, at: Int, b: Float64Array, from: Int): number {
  return a[at] * b[from] + a[at + 1] * b[from + 1] + a[at + 2] * b[from + 2];
}
