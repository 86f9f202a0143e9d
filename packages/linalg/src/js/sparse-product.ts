/** The nonzeros of a matrix, column by column. */
interface Compressed {
  readonly ends: Int32Array;
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

export function sparseProduct(
  n: number,
  alpha: number,
  A: Float64Array,
  B: Float64Array,
  beta: number,
  C: Float64Array,
  limit: number,
): boolean {
  const compressed = compress(n, A, limit);
  if (!compressed) return false;
  if (beta === 0) C.fill(0, 0, n * n);
  for (let j = 0; j < n; j++) multiplyColumn(n, alpha, compressed, B, beta, C, j * n);
  return true;
}

function compress(n: number, A: Float64Array, limit: number): Compressed | undefined {
  let count = 0;
  for (let i = 0; i < n * n; i++) if (A[i] !== 0 && ++count > limit) return undefined;
  const [ends, rows, values] = [new Int32Array(n), new Int32Array(count), new Float64Array(count)];
  for (let j = 0, e = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      if (A[i + j * n] === 0) continue;
      rows[e] = i;
      values[e++] = A[i + j * n];
    }
    ends[j] = e;
  }
  return { ends, rows, values };
}

function multiplyColumn(
  n: number,
  alpha: number,
  { ends, rows, values }: Compressed,
  B: Float64Array,
  beta: number,
  C: Float64Array,
  start: number,
): void {
  for (let i = 0, e = 0; i < n; i++) {
    let sum = 0;
    for (const end = ends[i]; e < end; e++) sum += values[e] * B[start + rows[e]];
    C[start + i] = alpha * sum + beta * C[start + i];
  }
}
