/** A band of this many columns meets its transpose while both are in the first cache. */
const BAND = 16;

export function combine(
  n: number,
  alpha: number,
  A: Float64Array,
  beta: number,
  B: Float64Array,
  C: Float64Array,
): void {
  for (let i = 0; i < n; i++) C[i] = alpha * A[i] + beta * B[i];
}

export function dot(n: number, A: Float64Array, B: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += A[i] * B[i];
  return sum;
}

export function symmetrize(n: number, A: Float64Array, offset: number): void {
  for (let start = 0; start < n; start += BAND) {
    for (let i = start + 1; i < n; i++) {
      for (let j = start, end = Math.min(i, start + BAND); j < end; j++) {
        const mean = 0.5 * (A[offset + i + j * n] + A[offset + j + i * n]);
        A[offset + i + j * n] = mean;
        A[offset + j + i * n] = mean;
      }
    }
  }
}
