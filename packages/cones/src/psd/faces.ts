import type { ConeSide, Face } from "../cone.js";
import type { PsdBatch } from "./batch.js";
import { pack, triangle } from "./svec.js";

/** A basis is dense, and so is the system that it goes into, whose factor then takes minutes. */
export const MOST_BASIS_ENTRIES = 1e7;

/** Visits the faces V U V', where V holds the eigenvectors whose eigenvalues pass the threshold. */
export function visitPsdFaces(
  batch: PsdBatch,
  v: Float64Array,
  side: ConeSide,
  threshold: number,
  visit: (face: Face) => void,
): void {
  const { n, count } = batch;
  const vectors = new Float64Array(n * n * count);
  const values = new Float64Array(n * count);
  batch.decompose(vectors, values, v);
  const sign = side === "primal" ? 1 : -1;
  batch.starts.forEach((start, k) => {
    const kept = values
      .subarray(k * n, (k + 1) * n)
      .map((value) => sign * value)
      .filter((value) => value > threshold);
    const order = kept.length;
    if (order === 0) return;
    const first = k * n + (side === "primal" ? n - order : 0);
    const V = vectors.subarray(first * n, (first + order) * n);
    const coordinates = new Float64Array(triangle(order));
    const face = { start, length: triangle(n), cone: { kind: "psd", order } as const, coordinates };
    if (order === n) {
      pack(coordinates, [0], n, positivePart(n, V, kept));
      visit(face);
    } else {
      for (let a = 0; a < order; a++) coordinates[triangle(a) + a] = Math.max(kept[a], 0);
      if (triangle(n) * triangle(order) > MOST_BASIS_ENTRIES)
        throw new RangeError(`a face of rank ${order} in a matrix of order ${n} is too large to work in`);
      visit({ ...face, basis: congruenceMatrix(n, order, V) });
    }
  });
}

function positivePart(n: number, V: Float64Array, values: Float64Array): Float64Array {
  const M = new Float64Array(n * n);
  for (let a = 0; a < n; a++) {
    for (let j = 0; j < n; j++) {
      const weight = Math.max(values[a], 0) * V[a * n + j];
      for (let i = 0; i < n; i++) M[j * n + i] += weight * V[a * n + i];
    }
  }
  return M;
}

/** The matrix of svec(U) -> svec(V U V'), for V of n rows and r columns. Orthonormal columns stay so. */
function congruenceMatrix(n: number, r: number, V: Float64Array): Float64Array {
  const matrix = new Float64Array(triangle(n) * triangle(r));
  let next = 0;
  for (let b = 0; b < r; b++) {
    for (let a = 0; a <= b; a++) {
      const weight = a === b ? Math.SQRT1_2 : 1;
      for (let j = 0; j < n; j++) {
        for (let i = 0; i <= j; i++) {
          const sum = V[a * n + i] * V[b * n + j] + V[b * n + i] * V[a * n + j];
          matrix[next++] = (i === j ? Math.SQRT1_2 : 1) * weight * sum;
        }
      }
    }
  }
  return matrix;
}
