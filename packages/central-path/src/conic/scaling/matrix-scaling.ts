import { type SparseColumns, sparse } from "@sdproj/model";
import type { RowGroups } from "./row-groups.js";

const RUIZ_PASSES = 5;
const GEOMETRIC_PASSES = 8;
/** Entries that Ruiz's method leaves this far from 1, as the root mean square of their logarithms, may be in mixed units. */
const WIDE_SPREAD = 2.5;

/** A number for each column and each row. */
export interface Factors {
  readonly columns: Float64Array;
  readonly rows: Float64Array;
}

/**
 * Ruiz's equilibration, which brings the largest entry of each row and column to 1. It leaves much of a bad choice
 * of units in the other entries. Geometric scaling undoes any such choice but is misled by entries that are simply
 * small, so it comes first only where it halves the spread.
 */
export function matrixScaling(P: SparseColumns, A: SparseColumns, groups: RowGroups): Factors {
  const matrix = withoutBounds(A, groups);
  const scale = (geometricPasses: number): Factors => {
    const columns = new Float64Array(sparse.columnCount(A)).fill(1);
    const rows = new Float64Array(groups.isGrouped.length).fill(1);
    for (let pass = 0; pass < geometricPasses; pass++) geometricPass(matrix, groups, columns, rows);
    for (let pass = 0; pass < RUIZ_PASSES; pass++) {
      const sizes = largestEntries(matrix, columns, rows);
      if (P.index.length > 0) {
        const inP = largestEntries(P, columns, columns).columns;
        for (let j = 0; j < inP.length; j++) sizes.columns[j] = Math.max(sizes.columns[j], inP[j]);
      }
      divide(columns, sizes.columns, 0.5);
      divide(rows, groups.shareLargest(sizes.rows), 0.5);
    }
    return { columns, rows };
  };
  const plain = scale(0);
  const plainSpread = spread(matrix, plain);
  if (!(plainSpread > WIDE_SPREAD)) return plain;
  const geometric = scale(GEOMETRIC_PASSES);
  return spread(matrix, geometric) < plainSpread / 2 ? geometric : plain;
}

function spread({ start, index, value }: SparseColumns, { columns, rows }: Factors): number {
  let [squares, count] = [0, 0];
  for (let j = 0; j < columns.length; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (value[p] === 0) continue;
      squares += Math.log(value[p] * rows[index[p]] * columns[j]) ** 2;
      count++;
    }
  }
  return Math.sqrt(squares / count);
}

/** A bound fits any scale of its variable, so it has no say in it. */
function withoutBounds(A: SparseColumns, groups: RowGroups): SparseColumns {
  const counts = new Float64Array(groups.isGrouped.length);
  for (let p = 0; p < A.index.length; p++) counts[A.index[p]]++;
  for (let i = 0; i < counts.length; i++) counts[i] = counts[i] > 1 || groups.isGrouped[i] ? 1 : 0;
  return sparse.absolute(sparse.scaled(A, counts));
}

export function largestEntries(M: SparseColumns, columns: Float64Array, rows: Float64Array): Factors {
  const { start, index, value } = M;
  const sizes = { columns: new Float64Array(columns.length), rows: new Float64Array(rows.length) };
  for (let j = 0; j < columns.length; j++) {
    let most = 0;
    for (let p = start[j]; p < start[j + 1]; p++) {
      const i = index[p];
      const size = Math.abs(value[p]) * rows[i] * columns[j];
      if (size > most) most = size;
      if (size > sizes.rows[i]) sizes.rows[i] = size;
    }
    sizes.columns[j] = most;
  }
  return sizes;
}

function geometricPass(M: SparseColumns, groups: RowGroups, columns: Float64Array, rows: Float64Array): void {
  const { start, index, value } = M;
  const [sums, counts] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (let j = 0; j < columns.length; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (value[p] === 0) continue;
      sums[index[p]] += Math.log(value[p] * columns[j]);
      counts[index[p]]++;
    }
  }
  groups.shareSum(sums);
  groups.shareSum(counts);
  for (let i = 0; i < rows.length; i++) if (counts[i] > 0) rows[i] = Math.exp(-sums[i] / counts[i]);
  for (let j = 0; j < columns.length; j++) {
    let [sum, count] = [0, 0];
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (value[p] === 0) continue;
      sum += Math.log(value[p] * rows[index[p]]);
      count++;
    }
    if (count > 0) columns[j] = Math.exp(-sum / count);
  }
}

export function divide(factors: Float64Array, sizes: Float64Array, power: 0.5 | 1): void {
  for (let i = 0; i < factors.length; i++) {
    if (sizes[i] > 0) factors[i] /= power === 1 ? sizes[i] : Math.sqrt(sizes[i]);
  }
}
