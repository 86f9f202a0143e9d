import type { Backend } from "@sdproj/linalg";
import type { Clique } from "./clique-tree.js";

/** Lifts a singular clique clear of the rounding of its Cholesky factorization, per row and unit of its norm. */
const CLEARANCE = 2 * Number.EPSILON;

function submatrix(
  n: number,
  Z: Float64Array,
  rows: readonly number[],
  columns: readonly number[],
): Float64Array {
  const part = new Float64Array(rows.length * columns.length);
  for (let j = 0; j < columns.length; j++) {
    for (let i = 0; i < rows.length; i++) part[j * rows.length + i] = Z[columns[j] * n + rows[i]];
  }
  return part;
}

/**
 * Fills in the entries of the symmetric Z that lie in no clique, so that Z is as near to semidefinite as its cliques
 * are. They are those of the completion of Z + shift I with the largest determinant, where the shift makes every
 * clique definite. Each clique has to come after its parent.
 */
export function complete(n: number, Z: Float64Array, cliques: readonly Clique[], backend: Backend): void {
  let shift = 0;
  for (const { own, separator } of cliques) {
    const vertices = [...separator, ...own];
    const values = new Float64Array(vertices.length);
    if (!backend.eigen(vertices.length, submatrix(n, Z, vertices, vertices), values, false)) return;
    shift = Math.max(
      shift,
      CLEARANCE * values.length * values[values.length - 1] - 2 * Math.min(values[0], 0),
    );
  }
  const done: number[] = [];
  for (const { own, separator } of cliques) {
    const size = separator.length;
    const L = submatrix(n, Z, separator, separator);
    for (let i = 0; i < size; i++) L[i * size + i] += shift;
    // Z[rest, own] = Z[rest, separator] Z[separator, separator]^-1 Z[separator, own]. Only Z = 0 fails to factor.
    if (size > 0 && backend.cholesky(size, L)) {
      const shares = submatrix(n, Z, separator, own);
      backend.trsm("left", "N", size, own.length, L, shares);
      backend.trsm("left", "T", size, own.length, L, shares);
      const shared = new Set(separator);
      const rest = done.filter((v) => !shared.has(v));
      const filled = new Float64Array(rest.length * own.length);
      backend.gemm(
        "N",
        "N",
        rest.length,
        own.length,
        size,
        1,
        submatrix(n, Z, rest, separator),
        shares,
        0,
        filled,
      );
      own.forEach((v, j) => {
        for (let i = 0; i < rest.length; i++)
          Z[v * n + rest[i]] = Z[rest[i] * n + v] = filled[j * rest.length + i];
      });
    }
    for (const v of own) done.push(v);
  }
}
