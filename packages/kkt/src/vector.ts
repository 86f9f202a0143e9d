import * as kernels from "./vector.kernel.js";

export function dot(a: Float64Array, b: Float64Array): number {
  return kernels.dot(a.length, a, b);
}

/** The largest |v[i]|, or NaN if any is. */
export function maxNorm(v: Float64Array): number {
  return kernels.maxNorm(v.length, v);
}

/** out = alpha a + beta b, where out may be a or b. Returns out. */
export function combine(
  out: Float64Array,
  alpha: number,
  a: Float64Array,
  beta: number,
  b: Float64Array,
): Float64Array {
  kernels.combine(out.length, out, alpha, a, beta, b);
  return out;
}

/** A new array of factor a[i] b[i]. */
export function times(a: ArrayLike<number>, b: ArrayLike<number>, factor = 1): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = factor * a[i] * b[i];
  return out;
}

/** A new array of factor a[i] / b[i]. */
export function over(a: ArrayLike<number>, b: ArrayLike<number>, factor = 1): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = (factor * a[i]) / b[i];
  return out;
}

export function absolute(v: Float64Array): Float64Array {
  const out = new Float64Array(v.length);
  for (let i = 0; i < out.length; i++) out[i] = Math.abs(v[i]);
  return out;
}
