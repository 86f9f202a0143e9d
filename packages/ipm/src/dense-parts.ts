import type { ConstraintEntries } from "@sdproj/model";
import type { BlockSpace } from "./block-space.js";
import { DenseBlock, packedIndex } from "./dense-block.js";
import { DenseColumns } from "./dense-columns.js";
import { asRankOne, type RankOneTerm, RankOneTerms } from "./rank-one-terms.js";

// Each function takes the entries of A in the order of cells and then of constraints. It closes up that list in
// place, and returns what is left of it beside what it took out.

/** A term of rank one is held apart when it has this many entries for each row of its block. */
const DENSE_TERM = 8;
/** A backend's product beats the sparse kernel on a column that has this share of the rows, and this many. */
const DENSE_COLUMN_SHARE = 1 / 4;
const DENSE_COLUMN_LEAST = 16;
/** Likewise on a psd block whose terms are this full, and have this many entries in all. */
const DENSE_BLOCK_SHARE = 1 / 3;
const DENSE_BLOCK_LEAST = 5000;

export function extractRankOne(
  space: BlockSpace,
  A: ConstraintEntries,
  order: Int32Array,
): [Int32Array, RankOneTerms[]] {
  const { block, constraint } = A;
  const found = new Map<number, RankOneTerm[]>();
  let kept = 0;
  for (let start = 0, end = 0; start < order.length; start = end) {
    const first = order[start];
    while (
      end < order.length &&
      block[order[end]] === block[first] &&
      constraint[order[end]] === constraint[first]
    )
      end++;
    const n = space.blocks[block[first]].size;
    const term = end - start >= DENSE_TERM * n ? asRankOne(A, order.subarray(start, end), n) : undefined;
    if (!term) for (let at = start; at < end; at++) order[kept++] = order[at];
    else if (!found.get(block[first])?.push(term)) found.set(block[first], [term]);
  }
  return [
    order.subarray(0, kept),
    Array.from(found, ([index, terms]) => new RankOneTerms(space, index, terms)),
  ];
}

/** Takes out the psd blocks that are mostly full, unless they have terms of rank one, which cost less. */
export function extractBlocks(
  space: BlockSpace,
  A: ConstraintEntries,
  order: Int32Array,
  rankOne: RankOneTerms[],
): [Int32Array, DenseBlock[]] {
  const { block, constraint } = A;
  const found: DenseBlock[] = [];
  let kept = 0;
  for (let start = 0, end = 0; start < order.length; start = end) {
    const index = block[order[start]];
    const { kind, size } = space.blocks[index];
    const constraints: number[] = [];
    for (let last = -1; end < order.length && block[order[end]] === index; end++) {
      if (kind === "psd" && constraint[order[end]] !== last) constraints.push(constraint[order[end]]);
      last = constraint[order[end]];
    }
    const least = Math.max(DENSE_BLOCK_LEAST, DENSE_BLOCK_SHARE * constraints.length * packedIndex(0, size));
    if (
      kind !== "psd" ||
      end - start < least ||
      rankOne.some(({ offset }) => offset === space.offsets[index])
    ) {
      if (kept < start) order.copyWithin(kept, start, end);
      kept += end - start;
      continue;
    }
    const dense = new DenseBlock(space, index, constraints);
    for (let at = start, column = 0; at < end; at++) {
      const e = order[at];
      if (constraint[e] !== constraints[column]) column++;
      dense.matrix[column * dense.packedLength + packedIndex(A.row[e], A.col[e])] = A.value[e];
    }
    found.push(dense);
  }
  return [order.subarray(0, kept), found];
}

/** `cell` has each entry's cell. */
export function extractColumns(
  space: BlockSpace,
  A: ConstraintEntries,
  m: number,
  order: Int32Array,
  cell: Int32Array,
): [Int32Array, DenseColumns[]] {
  if (space.blocks.every(({ kind }) => kind === "psd")) return [order, []];
  const least = Math.max(DENSE_COLUMN_LEAST, DENSE_COLUMN_SHARE * m);
  const found: Int32Array[] = [];
  let kept = 0;
  for (let start = 0, end = 0; start < order.length; start = end) {
    const first = order[start];
    while (end < order.length && cell[order[end]] === cell[first]) end++;
    if (end - start >= least && space.blocks[A.block[first]].kind === "diagonal")
      found.push(order.slice(start, end));
    else {
      if (kept < start) order.copyWithin(kept, start, end);
      kept += end - start;
    }
  }
  if (found.length === 0) return [order, []];
  const offsets = found.map(([first]) => space.offsets[A.block[first]] + A.row[first]);
  const columns = new DenseColumns(space, m, offsets);
  found.forEach((entries, j) => {
    for (let at = 0; at < entries.length; at++)
      columns.matrix[j * m + A.constraint[entries[at]]] = A.value[entries[at]];
  });
  return [order.subarray(0, kept), [columns]];
}
