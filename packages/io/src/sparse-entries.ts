import type { ConstraintEntries, SparseEntries } from "@sdproj/model";
import type { EntryTable } from "./entry-table.js";

/** Matrix 0, times `sign`, becomes C, and matrix k becomes the k-th constraint. */
export function splitEntries(entries: EntryTable, sign: number): { C: SparseEntries; A: ConstraintEntries } {
  let [inC, inA] = [0, 0];
  entries.forEach((matrix) => {
    if (matrix === 0) inC++;
    else inA++;
  });
  const C = allocateEntries(inC);
  const A = { ...allocateEntries(inA), constraint: new Int32Array(inA) };
  [inC, inA] = [0, 0];
  entries.forEach((matrix, block, row, col, value) => {
    if (matrix === 0) {
      C.block[inC] = block;
      C.row[inC] = row;
      C.col[inC] = col;
      C.value[inC++] = sign * value;
    } else {
      A.constraint[inA] = matrix - 1;
      A.block[inA] = block;
      A.row[inA] = row;
      A.col[inA] = col;
      A.value[inA++] = value;
    }
  });
  return { C, A };
}

function allocateEntries(length: number): SparseEntries {
  const indices = (): Int32Array => new Int32Array(length);
  return { block: indices(), row: indices(), col: indices(), value: new Float64Array(length) };
}
