import type { psdViolation } from "../program/psd-violation.js";

/** The part of a backend that the checks use, on matrices stored by columns. */
export interface DenseKernels {
  cholesky(n: number, A: Float64Array): boolean;
  eigen(n: number, A: Float64Array, values: Float64Array, vectors: boolean): boolean;
}

/** `psdViolation` at a backend's speed. */
export function psdViolationOn(kernels: DenseKernels): typeof psdViolation {
  return (M, n) => {
    if (kernels.cholesky(n, Float64Array.from(M))) return 0;
    const values = new Float64Array(n);
    return kernels.eigen(n, Float64Array.from(M), values, false) ? Math.max(0, -values[0]) : Infinity;
  };
}
