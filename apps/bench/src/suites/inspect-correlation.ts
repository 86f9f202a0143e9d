import { norm } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { Goal } from "../suite.js";

/** Rounding in an eigenvalue, or in a fixed entry, for each row of the matrix. */
const ROUNDING = 1e-14;

export const CORRELATION: Goal = {
  claim: "an exact unit diagonal; semidefinite, and with its fixed entries, to rounding",
};

/** Measures a repaired matrix afresh, against the one that was given. */
export function inspectCorrelation(
  matrix: number[][],
  given: number[][],
  backend: Backend,
  fixed?: number[][],
): { distance: number; leastEigenvalue: number; valid: boolean } {
  const n = matrix.length;
  const change = matrix.map((row, i) => Float64Array.from(row, (value, j) => value - given[i][j]));
  const values = new Float64Array(n);
  const valid =
    backend.eigen(n, Float64Array.from(matrix.flat()), values, false) &&
    values[0] >= -ROUNDING * n &&
    matrix.every((row, i) => row[i] === 1) &&
    change.every((row, i) => row.every((value, j) => !fixed?.[i][j] || Math.abs(value) <= ROUNDING * n));
  return { distance: norm(Float64Array.from(change, norm)), leastEigenvalue: values[0], valid };
}
