import { type Backend, createSparseLdl } from "@sdproj/linalg";
import { type SparseColumns, sparse } from "@sdproj/model";
import { DEFINITE } from "./tolerances.js";

/**
 * Which variables Px = Px* pins outright. An equation x = x* in place of a row of P is exact, well conditioned and
 * makes no fill. That holds for a variable alone in its column, and for all of them if P is definite where it is not
 * zero. P holds both triangles.
 */
export function pinnedByQuadratic(P: SparseColumns, backend: Backend): Uint8Array {
  const order = sparse.columnCount(P);
  const counts = Int32Array.from({ length: order }, (_, j) => P.start[j + 1] - P.start[j]);
  const isDefinite = counts.some((count) => count > 1) && isDefiniteOnSupport(P, backend);
  return Uint8Array.from(counts, (count) => (count === 1 || (count > 1 && isDefinite) ? 1 : 0));
}

function isDefiniteOnSupport(P: SparseColumns, backend: Backend): boolean {
  const order = sparse.columnCount(P);
  const units = new Float64Array(order);
  const entries = new sparse.Triplets();
  for (let j = 0; j < order; j++) {
    let end = P.start[j];
    while (end < P.start[j + 1] && P.index[end] < j) end++;
    if (end < P.start[j + 1] && P.index[end] === j) units[j] = 1 / Math.sqrt(P.value[end]);
    for (let p = P.start[j]; p < end; p++)
      entries.add(P.index[p], j, P.value[p] * units[P.index[p]] * units[j]);
    entries.add(j, j, 1);
  }
  const { start, index, value } = entries.toColumns(order, order);
  const ldl = createSparseLdl(backend, { order, start, index }, new Int8Array(order).fill(1));
  try {
    ldl.values.set(value);
    return ldl.factor(new Float64Array(order).fill(-DEFINITE), 0, 1) === 0;
  } finally {
    ldl.release();
  }
}
