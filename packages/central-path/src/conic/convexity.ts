import { type Backend, createSparseLdl } from "@sdproj/linalg";
import { InputError, type SparseColumns, sparse } from "@sdproj/model";

/** With a unit diagonal, an eigenvalue down to minus this is the rounding of data printed to single precision. */
const ROUNDING = 1e-7;

/** Throws an InputError unless the matrix with this upper triangle is positive semidefinite. */
export function requireSemidefinite(P: SparseColumns, backend: Backend): void {
  if (!hasEigenvaluesAbove(P, backend, (sum) => -ROUNDING * (1 + sum))) {
    throw new InputError(
      "the quadratic objective is not convex: its matrix must be positive semidefinite to be minimized, or " +
        "negative semidefinite to be maximized",
    );
  }
}

/**
 * Whether P, scaled to a unit diagonal where it is not zero, stays definite with `least` taken off that diagonal. It gets
 * the sum of a row's other entries. Only the upper triangle is read.
 */
export function hasEigenvaluesAbove(
  P: SparseColumns,
  backend: Backend,
  least: (sum: number) => number,
): boolean {
  const order = sparse.columnCount(P);
  const units = new Float64Array(order);
  for (let j = 0; j < order; j++) {
    let last = P.start[j + 1] - 1;
    while (last >= P.start[j] && P.index[last] > j) last--;
    if (last >= P.start[j] && P.index[last] === j)
      units[j] = P.value[last] === 0 ? 0 : 1 / Math.sqrt(P.value[last]);
  }
  const start = new Int32Array(order + 1);
  const index = new Int32Array(P.index.length + order);
  const value = new Float64Array(index.length);
  const offDiagonalSums = new Float64Array(order);
  for (let j = 0, at = 0; j < order; j++) {
    if (Number.isNaN(units[j])) return false;
    for (let p = P.start[j]; p < P.start[j + 1] && P.index[p] < j; p++) {
      const i = P.index[p];
      if (P.value[p] === 0) continue;
      if (units[i] * units[j] === 0) return false;
      const entry = P.value[p] * units[i] * units[j];
      index[at] = i;
      value[at++] = entry;
      offDiagonalSums[i] += Math.abs(entry);
      offDiagonalSums[j] += Math.abs(entry);
    }
    index[at] = j;
    value[at++] = 1;
    start[j + 1] = at;
  }
  if (offDiagonalSums.every((sum) => sum + least(sum) <= 1)) return true;
  const ldl = createSparseLdl(backend, { order, start, index }, new Int8Array(order).fill(1));
  try {
    ldl.values.set(value.subarray(0, start[order]));
    return (
      ldl.factor(
        offDiagonalSums.map((sum) => -least(sum)),
        0,
        1,
      ) === 0
    );
  } finally {
    ldl.release();
  }
}
