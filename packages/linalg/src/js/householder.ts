/**
 * Finds H = I - tau v v' with H x = beta e1, for x = data[start..end). Returns tau, and overwrites x with
 * beta followed by v without its leading 1.
 */
export function makeReflector(data: Float64Array, start: number, end: number): number {
  let largest = 0;
  for (let i = start + 1; i < end; i++) largest = Math.max(largest, Math.abs(data[i]));
  if (largest === 0) return 0;
  // In units of the largest entry, no square overflows and none that matters underflows.
  largest = Math.max(largest, Math.abs(data[start]));
  let squares = 0;
  for (let i = start; i < end; i++) {
    data[i] /= largest;
    squares += data[i] * data[i];
  }
  const head = data[start];
  const beta = head > 0 ? -Math.sqrt(squares) : Math.sqrt(squares);
  for (let i = start + 1; i < end; i++) data[i] /= head - beta;
  data[start] = beta * largest;
  return (beta - head) / beta;
}

/** Applies the reflector stored at data[v..v + length) to data[x..x + length). */
export function reflect(data: Float64Array, v: number, tau: number, x: number, length: number): void {
  let sum = data[x];
  for (let i = 1; i < length; i++) sum += data[v + i] * data[x + i];
  sum *= tau;
  data[x] -= sum;
  for (let i = 1; i < length; i++) data[x + i] -= sum * data[v + i];
}

/** LQ as the QR of a transposed copy, in which each reflector is contiguous. */
export function lq(m: number, n: number, A: Float64Array): void {
  const rows = new Float64Array(m * n);
  for (let j = 0; j < n; j++) for (let i = 0; i < m; i++) rows[j + i * n] = A[i + j * m];
  for (let j = 0; j < m; j++) {
    const tau = makeReflector(rows, j + j * n, n + j * n);
    if (tau !== 0) for (let i = j + 1; i < m; i++) reflect(rows, j + j * n, tau, j + i * n, n - j);
    for (let i = 0; i < m; i++) A[i + j * m] = i < j ? 0 : rows[j + i * n];
  }
}
