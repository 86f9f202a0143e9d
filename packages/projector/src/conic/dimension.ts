import type { Backend } from "@sdproj/linalg";
import { type SparseColumns, sparse } from "@sdproj/model";
import { type Equations, nullity } from "./null-space.js";
import type { OptimalSet } from "./restrict.js";
import { RowSelection } from "./rows.js";

/** The equations of a set's affine hull, followed by any further rows. */
export function hull({ A, b, equations }: OptimalSet, further?: Equations): Equations {
  const rows = new RowSelection(
    [{ kind: "zero", size: b.length }],
    new Uint8Array(b.length).fill(1, 0, equations),
  );
  const B = rows.ofMatrix(A);
  if (!further) return { B, rows: equations };
  const entries = new sparse.Triplets(B.index.length + further.B.index.length);
  entries.addMatrix(B, 0, 0);
  entries.addMatrix(further.B, equations, 0);
  return {
    B: entries.toColumns(equations + further.rows, sparse.columnCount(A)),
    rows: equations + further.rows,
  };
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
