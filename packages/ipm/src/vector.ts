export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

export function maxAbs(a: Float64Array): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i]));
  return most;
}

/** out += factor * a */
export function addScaled(out: Float64Array, factor: number, a: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * a[i];
}

/** out = factor * a; `out` may be `a`. */
export function setScaled(out: Float64Array, factor: number, a: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = factor * a[i];
}

/** out = alpha a + beta b; `out` may be either. */
export function combine(
  out: Float64Array,
  alpha: number,
  a: Float64Array,
  beta: number,
  b: Float64Array,
): void {
  for (let i = 0; i < out.length; i++) out[i] = alpha * a[i] + beta * b[i];
}

/** The nearest power of two whose reciprocal is finite, or 1 for zero. */
export function powerOfTwo(size: number): number {
  return size > 0 ? 2 ** Math.min(Math.max(Math.round(Math.log2(size)), -1000), 1000) : 1;
}
