import { svec } from "@sdproj/cones";
import { type SparseColumns, sparse } from "@sdproj/model";

/** An outer product on fewer indices than this is as cheap by its entries. */
const LEAST_OUTER_PRODUCT = 4;
/** The rounding of a product of two entries, after svec's and the equilibration's factors. */
const ROUNDING = 16 * Number.EPSILON;

/** A symmetric matrix: the sum of value (e_row e_column' + e_column e_row'), with row <= column. */
export interface Term {
  /** Its column of T. */
  readonly index: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** The indices that it uses, rising. */
  readonly support: Int32Array;
  /** Present if it is sign v v', where v has one entry for each index of the support. */
  readonly outer?: { readonly sign: number; readonly v: Float64Array };
}

/** The columns of T as matrices of order n: the outer products first, then the others from the densest down. */
export function listTerms(n: number, T: SparseColumns): Term[] {
  const [rowOf, columnOf] = [new Int32Array(svec.triangle(n)), new Int32Array(svec.triangle(n))];
  for (let j = 0, e = 0; j < n; j++) {
    for (let i = 0; i <= j; i++, e++) [rowOf[e], columnOf[e]] = [i, j];
  }
  const count = sparse.columnCount(T);
  const [allRows, allColumns] = [rowOf, columnOf].map((of) => T.index.map((e) => of[e]));
  const allValues = T.value.map((value, p) => value * (allRows[p] === allColumns[p] ? 0.5 : Math.SQRT1_2));
  const lastUser = new Int32Array(n).fill(-1);
  const terms = Array.from({ length: count }, (_, index): Term => {
    const [from, to] = [T.start[index], T.start[index + 1]];
    const used: number[] = [];
    for (const indices of [allRows, allColumns]) {
      for (let p = from; p < to; p++) {
        if (lastUser[indices[p]] !== index) used.push(indices[p]);
        lastUser[indices[p]] = index;
      }
    }
    const values = allValues.subarray(from, to);
    const [rows, columns] = [allRows.subarray(from, to), allColumns.subarray(from, to)];
    return {
      index,
      rows,
      columns,
      values,
      support: Int32Array.from(used).sort(),
      outer: outerProduct(used.length, values),
    };
  });
  // With ties in falling order, a column of the complement's lower triangle is one of the sparse matrix's upper.
  return terms
    .reverse()
    .sort((a, b) => Number(!a.outer) - Number(!b.outer) || b.values.length - a.values.length);
}

/** An outer product fills the triangle of its support, and any one column gives its vector. */
function outerProduct(size: number, values: Float64Array): Term["outer"] {
  if (size < LEAST_OUTER_PRODUCT || values.length !== svec.triangle(size)) return undefined;
  const corner = 2 * values[values.length - 1];
  const sign = Math.sign(corner);
  const root = Math.sqrt(Math.abs(corner));
  const v = values.slice(-size).map((value, i) => (i === size - 1 ? root : (sign * value) / root));
  for (let j = 0, p = 0; j < size; j++) {
    for (let i = 0; i <= j; i++, p++) {
      const expected = (i === j ? 0.5 : 1) * sign * v[i] * v[j];
      if (!(Math.abs(values[p] - expected) <= ROUNDING * Math.abs(expected))) return undefined;
    }
  }
  return { sign, v };
}

/** <term, U>, for a symmetric U of order n. */
export function innerProduct({ rows, columns, values }: Term, n: number, U: Float64Array): number {
  let sum = 0;
  for (let p = 0; p < values.length; p++) sum += values[p] * U[columns[p] * n + rows[p]];
  return 2 * sum;
}

/** y' term y, for the y that begins at `at` in Y. */
export function quadraticForm({ rows, columns, values }: Term, Y: Float64Array, at: number): number {
  let sum = 0;
  for (let p = 0; p < values.length; p++) sum += values[p] * Y[at + rows[p]] * Y[at + columns[p]];
  return 2 * sum;
}
