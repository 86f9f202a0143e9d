/**
 * Arithmetic with about 32 digits, after Dekker. A number is the unevaluated sum of two doubles, and an array
 * holds each number's pair side by side. Indices and lengths count numbers.
 */
export type DoubleDoubles = Float64Array;

/** Splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

export function zeros(length: number): DoubleDoubles {
  return new Float64Array(2 * length);
}

export function fromDoubles(values: ArrayLike<number>): DoubleDoubles {
  const out = zeros(values.length);
  for (let i = 0; i < values.length; i++) out[2 * i] = values[i];
  return out;
}

export function roundInto(out: Float64Array, values: DoubleDoubles): void {
  for (let i = 0; i < out.length; i++) out[i] = values[2 * i];
}

/** out[at] += sign * (the sum of a[i + k aStride] b[j + k bStride] over k < count), where sign is 1 or -1. */
export function addProducts(
  out: DoubleDoubles,
  at: number,
  sign: number,
  count: number,
  a: DoubleDoubles,
  i: number,
  aStride: number,
  b: DoubleDoubles,
  j: number,
  bStride: number,
): void {
  let high = out[2 * at];
  let low = out[2 * at + 1];
  for (let k = 0, p = 2 * i, q = 2 * j; k < count; k++, p += 2 * aStride, q += 2 * bStride) {
    const x = sign * a[p];
    if (x === 0) continue;
    const y = b[q];
    const xHead = SPLITTER * x - (SPLITTER * x - x);
    const yHead = SPLITTER * y - (SPLITTER * y - y);
    const product = x * y;
    const lost =
      xHead * yHead - product + xHead * (y - yHead) + (x - xHead) * yHead + (x - xHead) * (y - yHead);
    const sum = high + product;
    const taken = sum - high;
    low += high - (sum - taken) + (product - taken) + (lost + x * b[q + 1] + sign * a[p + 1] * y);
    high = sum;
  }
  const total = high + low;
  const taken = total - high;
  out[2 * at] = total;
  out[2 * at + 1] = high - (total - taken) + (low - taken);
}

const scalar = zeros(1);
const remainder = zeros(1);

/** out += factor * a. Returns `out`. */
export function addMultiple(out: DoubleDoubles, factor: number, a: DoubleDoubles): DoubleDoubles {
  scalar[0] = factor;
  for (let i = 0; i < out.length / 2; i++) addProducts(out, i, 1, 1, a, i, 0, scalar, 0, 0);
  return out;
}

export function ddDot(a: DoubleDoubles, b: DoubleDoubles): number {
  addProducts(remainder.fill(0), 0, 1, a.length / 2, a, 0, 1, b, 0, 1);
  return remainder[0];
}

/** Given the head of a root or a quotient, stores it with the correction that one Newton step finds. */
function finish(
  out: DoubleDoubles,
  at: number,
  head: number,
  cofactor: DoubleDoubles,
  j: number,
  slope: number,
): void {
  remainder[0] = out[2 * at];
  remainder[1] = out[2 * at + 1];
  scalar[0] = head;
  addProducts(remainder, 0, -1, 1, scalar, 0, 0, cofactor, j, 0);
  const correction = remainder[0] / slope;
  out[2 * at] = head + correction;
  out[2 * at + 1] = correction - (out[2 * at] - head);
}

/** out[at] /= by[j] */
function divide(out: DoubleDoubles, at: number, by: DoubleDoubles, j: number): void {
  finish(out, at, out[2 * at] / by[2 * j], by, j, by[2 * j]);
}

/** Overwrites the lower triangle of the n x n matrix at `offset` with its Cholesky factor, if it has one. */
export function ddCholesky(n: number, A: DoubleDoubles, offset: number): boolean {
  for (let j = 0; j < n; j++) {
    const pivot = offset + j * (n + 1);
    for (let i = j; i < n; i++) addProducts(A, offset + i + j * n, -1, j, A, offset + i, n, A, offset + j, n);
    const root = Math.sqrt(A[2 * pivot]);
    if (!(root > 0 && root < Infinity)) return false;
    finish(A, pivot, root, scalar, 0, 2 * root);
    for (let i = 1; i < n - j; i++) divide(A, pivot + i, A, pivot);
  }
  return true;
}

/** Overwrites the vector at `at` in v with (L L')^-1 times it, for the factor at `offset`. */
export function ddSolve(n: number, L: DoubleDoubles, offset: number, v: DoubleDoubles, at: number): void {
  for (let i = 0; i < n; i++) {
    addProducts(v, at + i, -1, i, v, at, 1, L, offset + i, n);
    divide(v, at + i, L, offset + i * (n + 1));
  }
  for (let i = n - 1; i >= 0; i--) {
    addProducts(v, at + i, -1, n - 1 - i, v, at + i + 1, 1, L, offset + i * (n + 1) + 1, 1);
    divide(v, at + i, L, offset + i * (n + 1));
  }
}
