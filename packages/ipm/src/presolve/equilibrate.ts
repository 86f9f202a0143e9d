import type { ConstraintEntries, Problem, SparseEntries } from "@sdproj/model";
import { rowMaxima } from "./entries.js";

/** Each pass takes about the square root of the imbalance that is left, or does better. */
const MOST_PASSES = 8;
/** Bounds the congruence, which also magnifies the residuals that are judged on the original data. */
const LARGEST_SCALE = 2 ** 24;
/** Data this well balanced gain nothing from another pass. */
const BALANCED = 1 / 4;
/** Within one block, a smaller ratio comes from a choice of units. A larger may be structure, which is best kept. */
const ODD_UNITS = 1e-3;

/** The entries of D M D, for the diagonal d of the whole matrix. With D = I they are M's own array. */
export function congruence(
  { block, row, col, value }: SparseEntries,
  first: Int32Array,
  d: Float64Array,
): Float64Array {
  if (d.every((factor) => factor === 1)) return value;
  const out = new Float64Array(value.length);
  for (let e = 0; e < out.length; e++) {
    out[e] = value[e] * d[first[block[e]] + row[e]] * d[first[block[e]] + col[e]];
  }
  return out;
}

/**
 * A diagonal D that brings the largest entry of each variable in the rows D A_k D towards that of its row, by
 * scaling the two in turn. A variable is a scalar or a whole psd block, or each index of a block in odd units.
 * With `keepCosts` C counts as a row, so that no variable is enlarged until its cost dwarfs the others.
 */
export function equilibrate(problem: Problem, first: Int32Array, keepCosts: boolean): Float64Array {
  const { A, C, b } = problem;
  const costRow = { ...C, constraint: new Int32Array(C.value.length) };
  const d = new Float64Array(first[problem.blocks.length]).fill(1);
  const byIndex = problem.blocks.map(({ kind }) => kind === "diagonal");
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const sizes = new Float64Array(d.length);
    raiseToEntries(sizes, A, b.length, first, d);
    if (keepCosts) raiseToEntries(sizes, costRow, 1, first, d);
    for (let j = 0; j < byIndex.length; j++) {
      const own = sizes.subarray(first[j], first[j + 1]);
      const largest = own.reduce((most, size) => Math.max(most, size), 0);
      byIndex[j] ||= own.some((size) => size > 0 && size < ODD_UNITS * largest);
      if (!byIndex[j]) own.fill(largest);
    }
    if (sizes.every((size) => size === 0 || size >= BALANCED)) break;
    sizes.forEach((size, i) => {
      if (size > 0) d[i] = Math.min(d[i] / Math.sqrt(size), LARGEST_SCALE);
    });
  }
  return d;
}

/** Raises the size of each index of the whole matrix to its largest entry in any D A_k D, relative to the largest of that row. */
function raiseToEntries(
  sizes: Float64Array,
  A: ConstraintEntries,
  rows: number,
  first: Int32Array,
  d: Float64Array,
): void {
  const { constraint, block, row, col } = A;
  const value = congruence(A, first, d);
  const rowLargest = rowMaxima(constraint, value, rows);
  for (let e = 0; e < value.length; e++) {
    const size = Math.abs(value[e]) / rowLargest[constraint[e]];
    const i = first[block[e]] + row[e];
    const j = first[block[e]] + col[e];
    if (size > sizes[i]) sizes[i] = size;
    if (size > sizes[j]) sizes[j] = size;
  }
}
