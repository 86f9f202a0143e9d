import { hasEigenvaluesAbove } from "@sdproj/central-path";
import type { Backend } from "@sdproj/linalg";
import { type SparseColumns, sparse } from "@sdproj/model";
import { DEFINITE } from "./tolerances.js";

/**
 * Which variables Px = Px* pins outright. An equation x = x* in place of a row of P is exact, well conditioned and
 * makes no fill. That holds for a variable alone in its column, and for all of them if P is definite where it is not
 * zero. P holds both triangles.
 */
export function pinnedByQuadratic(P: SparseColumns, backend: Backend): Uint8Array {
  const isPinned = new Uint8Array(sparse.columnCount(P));
  let isDefinite: boolean | undefined;
  for (let j = 0; j < isPinned.length; j++) {
    const count = P.start[j + 1] - P.start[j];
    if (count > 1) isDefinite ??= hasEigenvaluesAbove(P, backend, () => DEFINITE);
    if (count === 1 || (count > 1 && isDefinite)) isPinned[j] = 1;
  }
  return isPinned;
}
