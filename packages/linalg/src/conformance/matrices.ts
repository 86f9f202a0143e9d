import type { Backend, Transpose } from "../backend.js";

/** Each kernel is backward stable, so its residual is a modest multiple of n eps. Faults are far larger. */
const ROUNDING_PER_TERM = 20 * Number.EPSILON;

/** One test. `run` throws an Error that says what differed. */
export interface ConformanceCase {
  readonly name: string;
  run(backend: Backend): void;
}

/** Copies test data to where the backend will find it. */
export type Place = (data: Float64Array) => Float64Array;

export function check(condition: boolean, what: string): void {
  if (!condition) throw new Error(what);
}

export function checkRangeError(action: () => unknown, what: string): void {
  try {
    action();
  } catch (error) {
    check(error instanceof RangeError, `${what} threw ${error}, not a RangeError`);
    return;
  }
  throw new Error(`${what} was accepted`);
}

/** Compares sums of `terms` numbers of about `size`. NaN marks an entry that has to stay untouched. */
export function checkClose(
  actual: Float64Array,
  expected: Float64Array,
  terms: number,
  what: string,
  size = 1,
): void {
  const tolerance = ROUNDING_PER_TERM * (terms + 1) * size;
  for (let i = 0; i < expected.length; i++) {
    if (Math.abs(actual[i] - expected[i]) <= tolerance || Object.is(actual[i], expected[i])) continue;
    throw new Error(`${what}: entry ${i} is ${actual[i]}, not ${expected[i]}`);
  }
}

/** Uniform on (-1, 1), the same on every run. */
export function random(length: number, seed: number): Float64Array {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return new Float64Array(length).map(() => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  });
}

export function matrix(m: number, n: number, entry: (i: number, j: number) => number): Float64Array {
  const A = new Float64Array(m * n);
  for (let j = 0; j < n; j++) for (let i = 0; i < m; i++) A[i + j * m] = entry(i, j);
  return A;
}

/** op(A) op(B) by the definition: the reference for everything else. */
export function product(
  transA: Transpose,
  transB: Transpose,
  m: number,
  n: number,
  k: number,
  A: Float64Array,
  B: Float64Array,
): Float64Array {
  const [aDown, aAcross] = transA === "N" ? [1, m] : [k, 1];
  const [bDown, bAcross] = transB === "N" ? [1, k] : [n, 1];
  const C = new Float64Array(m * n);
  for (let j = 0; j < n; j++) {
    for (let p = 0; p < k; p++) {
      const b = B[p * bDown + j * bAcross];
      for (let i = 0; i < m; i++) C[i + j * m] += A[i * aDown + p * aAcross] * b;
    }
  }
  return C;
}

export function identity(n: number): Float64Array {
  return matrix(n, n, (i, j) => (i === j ? 1 : 0));
}

/** A's lower triangle, with `above` in the other. NaN there exposes a kernel that reads it. */
export function lower(n: number, A: Float64Array, above: number): Float64Array {
  return matrix(n, n, (i, j) => (i >= j ? A[i + j * n] : above));
}

/** A well-conditioned Cholesky factor. */
export function triangle(n: number, seed: number): Float64Array {
  const R = random(n * n, seed);
  return matrix(n, n, (i, j) => (i < j ? 0 : i === j ? 1.5 + R[i + j * n] / 2 : R[i + j * n] / Math.sqrt(n)));
}

/** `count` operands back to back. */
export function batch(count: number, make: (index: number) => Float64Array): Float64Array {
  const parts = Array.from({ length: count }, (_, index) => make(index));
  const all = new Float64Array(count * (parts[0]?.length ?? 0));
  for (const [index, part] of parts.entries()) all.set(part, index * part.length);
  return all;
}

export function member(all: Float64Array, length: number, index: number): Float64Array {
  return all.subarray(index * length, (index + 1) * length);
}
