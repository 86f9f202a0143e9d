import type { Transpose } from "../backend.js";

/** A matrix whose (i, j) entry is data[at + i * down + j * across]. Transposing one moves no data. */
export interface View {
  readonly data: Float64Array;
  readonly at: number;
  readonly down: number;
  readonly across: number;
}

/** op(A), where A starts at `at` and op(A) is rows x columns. */
export function view(data: Float64Array, at: number, rows: number, columns: number, trans: Transpose): View {
  return trans === "N" ? { data, at, down: 1, across: rows } : { data, at, down: columns, across: 1 };
}

export function transposed(A: View): View {
  return { data: A.data, at: A.at, down: A.across, across: A.down };
}

/** The part of A whose first entry is (i, j). */
export function corner(A: View, i: number, j: number): View {
  return { data: A.data, at: A.at + i * A.down + j * A.across, down: A.down, across: A.across };
}
