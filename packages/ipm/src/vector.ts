import { vector } from "@sdproj/kkt";

/** @deprecated */
export const dot = vector.dot;
/** The largest entry in size. @deprecated */
export const maxAbs = vector.maxNorm;
/** out = alpha a + beta b; `out` may be either. @deprecated */
export const combine: (
  out: Float64Array,
  alpha: number,
  a: Float64Array,
  beta: number,
  b: Float64Array,
) => void = vector.combine;

/** @deprecated */
export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

/** out += factor * a @deprecated */
export function addScaled(out: Float64Array, factor: number, a: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * a[i];
}

/** out = factor * a; `out` may be `a`. @deprecated */
export function setScaled(out: Float64Array, factor: number, a: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = factor * a[i];
}

/** The nearest power of two whose reciprocal is finite, or 1 for zero. */
export function powerOfTwo(size: number): number {
  return size > 0 ? 2 ** Math.min(Math.max(Math.round(Math.log2(size)), -1000), 1000) : 1;
}
