import type { Int } from "@sdproj/linalg";

export function dot(n: Int, a: Float64Array, b: Float64Array): number {
  let sum = 0.0;
  for (let i = 0; i < n; i++) sum += a[i] * b[i];
  return sum;
}

export function maxNorm(n: Int, v: Float64Array): number {
  let most = 0.0;
  for (let i = 0; i < n; i++) {
    const size = Math.abs(v[i]);
    if (size <= most) continue;
    if (Number.isNaN(size)) return size;
    most = size;
  }
  return most;
}

export function combine(
  n: Int,
  out: Float64Array,
  alpha: number,
  a: Float64Array,
  beta: number,
  b: Float64Array,
): void {
  for (let i = 0; i < n; i++) out[i] = alpha * a[i] + beta * b[i];
}

/** a -= share da and b -= share db. */
export function subtractPair(
  n: Int,
  a: Float64Array,
  b: Float64Array,
  share: number,
  da: Float64Array,
  db: Float64Array,
): void {
  for (let i = 0; i < n; i++) {
    a[i] -= share * da[i];
    b[i] -= share * db[i];
  }
}
