import type { Backend } from "@sdproj/linalg";
import { type SparseColumns, sparse } from "@sdproj/model";
import { type Equations, nullity } from "./null-space.js";
import type { OptimalSet } from "./restrict.js";

/** The equations of a set's affine hull, followed by any further rows. */
export function hull({ A, equations }: OptimalSet, further?: Equations): Equations {
  const entries = new sparse.Triplets();
  const columns = sparse.columnCount(A);
  for (let j = 0; j < columns; j++)
    for (let p = A.start[j]; p < A.start[j + 1] && A.index[p] < equations; p++)
      entries.add(A.index[p], j, A.value[p]);
  if (further) entries.addMatrix(further.B, equations, 0);
  const rows = equations + (further?.rows ?? 0);
  return { B: entries.toColumns(rows, columns), rows };
}

/** The dimension of the set as seen through `view`, which has this many rows: without the moves that it hides. */
export function dimension(
  set: OptimalSet,
  view: SparseColumns,
  rows: number,
  backend: Backend,
): number | null {
  const all = nullity(hull(set), backend);
  if (!all || isFaithful(view, set.firstCoordinate, set.lift)) return all;
  const hidden = nullity(hull(set, { B: sparse.product(view, rows, set.lift), rows }), backend);
  return hidden === null || hidden > all ? null : all - hidden;
}

/** Whether the view shows each variable by itself. Those decide the coordinates in the faces. */
function isFaithful({ start, index }: SparseColumns, count: number, lift: SparseColumns): boolean {
  if (start.length !== count + 1 || index.length !== count || lift.index.length !== count) return false;
  for (let j = 0; j < count; j++) if (start[j] !== j || index[j] !== j) return false;
  return true;
}
