import type { Problem } from "@sdproj/model";
import { firstIndices, type Groups, groupBy, rowNorms } from "./entries.js";

/** The matrices A_k as sparse vectors of unit length, over the positions that any of them uses. */
export interface RowVectors {
  readonly row: Int32Array;
  readonly position: Int32Array;
  readonly value: Float64Array;
  readonly positionCount: number;
  readonly byRow: Groups;
  readonly byPosition: Groups;
  /** What each A_k was divided by. */
  readonly norms: Float64Array;
}

export function rowVectors({ blocks, A, b }: Problem): RowVectors {
  const first = firstIndices(blocks);
  const order = first[blocks.length];
  const count = A.value.length;
  const columns = new Int32Array(count);
  for (let e = 0; e < count; e++) columns[e] = first[A.block[e]] + A.col[e];
  const { starts, members } = groupBy(columns, order);

  // Numbering one column at a time needs no table of all n^2 positions.
  const position = new Int32Array(count);
  const latest = new Int32Array(order).fill(-1);
  let positionCount = 0;
  for (let column = 0; column < order; column++) {
    const firstOfColumn = positionCount;
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      const e = members[at];
      if (latest[A.row[e]] < firstOfColumn) latest[A.row[e]] = positionCount++;
      position[e] = latest[A.row[e]];
    }
  }

  const norms = rowNorms(A, b.length);
  const value = new Float64Array(count);
  for (let e = 0; e < count; e++) {
    value[e] = (A.value[e] / norms[A.constraint[e]]) * (A.row[e] === A.col[e] ? 1 : Math.SQRT2);
  }
  const byRow = groupBy(A.constraint, b.length);
  const byPosition = groupBy(position, positionCount);
  return { row: A.constraint, position, value, positionCount, byRow, byPosition, norms };
}
