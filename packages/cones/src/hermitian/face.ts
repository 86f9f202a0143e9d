import type { Face } from "../cone.js";
import { MOST_BASIS_ENTRIES } from "../psd/faces.js";

/** The complex vector x + iy, as (x, y). */
type Complex = Float64Array;

/**
 * The face V U V*, where V holds the eigenvectors whose eigenvalues pass the threshold. It takes the eigenvectors
 * and rising eigenvalues of the real embedding of a matrix of order n, and overwrites the former.
 */
export function hermitianFace(
  n: number,
  vectors: Float64Array,
  values: Float64Array,
  threshold: number,
): Omit<Face, "start"> | undefined {
  // One of each pair decides, since rounding may put the threshold between the two.
  const order = values.filter((value, a) => a % 2 === 1 && value > threshold).length;
  if (order === 0) return undefined;
  const [length, size] = [n * n, order * order];
  const kept = complexBasis(n, vectors, order);
  const coordinates = new Float64Array(size);
  const face = { length, cone: { kind: "hermitian", order } as const, coordinates };
  if (order === n) {
    for (const { vector, index } of kept)
      addProduct(coordinates, vector, vector, Math.max(values[index], 0) / 2, 0);
    return face;
  }
  if (length * size > MOST_BASIS_ENTRIES)
    throw new RangeError(`a face of rank ${order} in a matrix of order ${n} is too large to work in`);
  const basis = new Float64Array(length * size);
  const column = (k: number): Float64Array => basis.subarray(k * length);
  for (const [b, { vector, index }] of kept.entries()) {
    for (let a = 0; a < b; a++) {
      addProduct(column(b * b + 2 * a), kept[a].vector, vector, Math.SQRT1_2, 0);
      addProduct(column(b * b + 2 * a + 1), kept[a].vector, vector, 0, Math.SQRT1_2);
    }
    addProduct(column(b * b + 2 * b), vector, vector, 0.5, 0);
    coordinates[b * b + 2 * b] = Math.max(values[index], 0);
  }
  return { ...face, basis };
}

/**
 * The last 2 `count` real eigenvectors span a complex space of dimension `count`. Gram-Schmidt with pivoting picks
 * an orthonormal basis of it, which mixes only vectors of one eigenvalue.
 */
function complexBasis(n: number, vectors: Float64Array, count: number): { vector: Complex; index: number }[] {
  const rest = Array.from({ length: 2 * count }, (_, k) => {
    const index = 2 * (n - count) + k;
    return { vector: vectors.subarray(2 * n * index, 2 * n * (index + 1)), index };
  });
  return Array.from({ length: count }, () => {
    const norms = rest.map(({ vector }) => Math.hypot(...vector));
    const largest = Math.max(...norms);
    const [pivot] = rest.splice(norms.indexOf(largest), 1);
    const u = pivot.vector.map((entry) => entry / largest);
    for (const { vector: v } of rest) {
      let [re, im] = [0, 0];
      for (let i = 0; i < n; i++) {
        re += u[i] * v[i] + u[n + i] * v[n + i];
        im += u[i] * v[n + i] - u[n + i] * v[i];
      }
      for (let i = 0; i < n; i++) {
        v[i] -= re * u[i] - im * u[n + i];
        v[n + i] -= re * u[n + i] + im * u[i];
      }
    }
    return { vector: u, index: pivot.index };
  });
}

/** Adds the rows of c u v* and of its adjoint, for c = re + i im. */
function addProduct(out: Float64Array, u: Complex, v: Complex, re: number, im: number): void {
  const n = u.length / 2;
  const even = (i: number, j: number): number => u[i] * v[j] + u[n + i] * v[n + j];
  const odd = (i: number, j: number): number => u[n + i] * v[j] - u[i] * v[n + j];
  for (let j = 0, row = 0; j < n; j++) {
    for (let i = 0; i < j; i++) {
      out[row++] += Math.SQRT2 * (re * (even(i, j) + even(j, i)) - im * (odd(i, j) + odd(j, i)));
      out[row++] += Math.SQRT2 * (re * (odd(i, j) - odd(j, i)) + im * (even(i, j) - even(j, i)));
    }
    out[row++] += 2 * (re * even(j, j) - im * odd(j, j));
  }
}
