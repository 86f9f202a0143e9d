import type { Problem } from "@sdproj/model";
import { firstIndices, type Groups, groupBy } from "./entries.js";

/** The matrices A_k as sparse vectors, over the positions that any of them uses. */
export interface RowVectors {
  readonly row: Int32Array;
  readonly position: Int32Array;
  readonly value: Float64Array;
  readonly positionCount: number;
  readonly byRow: Groups;
  readonly byPosition: Groups;
  readonly rowCount: number;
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

  const byRow = groupBy(A.constraint, b.length);
  const byPosition = groupBy(position, positionCount);
  return {
    row: A.constraint,
    position,
    value: A.value,
    positionCount,
    byRow,
    byPosition,
    rowCount: b.length,
  };
}
