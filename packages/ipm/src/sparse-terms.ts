import type { SchurPlan } from "@sdproj/linalg";
import type { ConstraintEntries, Problem } from "@sdproj/model";
import type { BlockSpace } from "./block-space.js";

/** The constraint matrices, cut into terms: a SchurPlan that still lacks its vectors. */
export type SparseTerms = Omit<SchurPlan, "termVectors" | "vectorEntries" | "vectorIndex" | "vectorValue">;

/** A stable counting sort of `items` by keys[item], which lie in [0, range). */
function sortByKey(items: Int32Array, keys: Int32Array, range: number): Int32Array {
  const next = new Int32Array(range + 1);
  for (let i = 0; i < items.length; i++) next[keys[items[i]] + 1]++;
  for (let key = 0; key < range; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(items.length);
  for (let i = 0; i < items.length; i++) sorted[next[keys[items[i]]]++] = items[i];
  return sorted;
}

/** Each constraint's place. Similar ones keep their order, so the Schur matrix is written down its columns. */
function rankConstraints(constraint: Int32Array, rows: number): Int32Array {
  const sizes = new Int32Array(rows);
  for (let e = 0; e < constraint.length; e++) sizes[constraint[e]]++;
  const order = sortByKey(
    sizes.map((_, k) => k),
    sizes.map((size) => (Math.clz32(size) + 1) >> 1),
    17,
  );
  const rank = new Int32Array(rows);
  for (let place = 0; place < rows; place++) rank[order[place]] = place;
  return rank;
}

/** The nonzero entries in the order of cells and then of constraints, and each entry's cell. */
export function sortEntries(
  space: BlockSpace,
  { A, b }: Pick<Problem, "A" | "b">,
): { order: Int32Array; cell: Int32Array } {
  const firstCell = [0];
  for (const { kind, size } of space.blocks) {
    firstCell.push(firstCell[firstCell.length - 1] + (kind === "psd" ? 1 : size));
  }
  const rank = rankConstraints(A.constraint, b.length);
  const total = A.value.length;
  const [nonzero, place, cell] = [new Int32Array(total), new Int32Array(total), new Int32Array(total)];
  let count = 0;
  for (let e = 0; e < total; e++) {
    if (A.value[e] !== 0) nonzero[count++] = e;
    place[e] = rank[A.constraint[e]];
    cell[e] = firstCell[A.block[e]] + (space.blocks[A.block[e]].kind === "psd" ? 0 : A.row[e]);
  }
  const byConstraint = sortByKey(nonzero.subarray(0, count), place, b.length);
  return { order: sortByKey(byConstraint, cell, firstCell[space.blocks.length]), cell };
}

/** Lays out these sorted entries in the space's arena. Cells that none of them touches are left out. */
export function buildTerms(
  space: BlockSpace,
  A: ConstraintEntries,
  order: Int32Array,
  cell: Int32Array,
): SparseTerms {
  const cellOffset: number[] = [];
  const cellSize: number[] = [];
  const cellTerms: number[] = [];
  const termConstraint: number[] = [];
  const termEntries: number[] = [];
  for (let at = 0; at < order.length; at++) {
    const e = order[at];
    const newCell = at === 0 || cell[e] !== cell[order[at - 1]];
    if (newCell) {
      const { kind, size } = space.blocks[A.block[e]];
      cellOffset.push(space.offsets[A.block[e]] + (kind === "psd" ? 0 : A.row[e]));
      cellSize.push(kind === "psd" ? size : 1);
      cellTerms.push(termConstraint.length);
    }
    if (newCell || A.constraint[e] !== A.constraint[order[at - 1]]) {
      termConstraint.push(A.constraint[e]);
      termEntries.push(at);
    }
  }
  cellTerms.push(termConstraint.length);
  termEntries.push(order.length);

  const { arena } = space;
  const entrySlot = arena.integers(order.length);
  const entryValue = arena.doubles(order.length);
  const termSlotEnd = arena.integers(termConstraint.length);
  const [slotRow, slotCol] = [new Int32Array(order.length), new Int32Array(order.length)];
  const cellSlots = [0];
  // One more than the slot last given to a position; an earlier cell's slot counts as none.
  const slotAfter = new Int32Array(cellSize.reduce((most, n) => Math.max(most, n), 0) ** 2);
  let slots = 0;
  for (let c = 0; c < cellSize.length; c++) {
    const n = cellSize[c];
    for (let term = cellTerms[c + 1] - 1; term >= cellTerms[c]; term--) {
      for (let at = termEntries[term]; at < termEntries[term + 1]; at++) {
        const e = order[at];
        const row = n === 1 ? 0 : A.row[e];
        const col = n === 1 ? 0 : A.col[e];
        if (slotAfter[row * n + col] <= cellSlots[c]) {
          slotRow[slots] = row;
          slotCol[slots] = col;
          slotAfter[row * n + col] = ++slots;
        }
        entrySlot[at] = slotAfter[row * n + col] - 1;
        entryValue[at] = row === col ? A.value[e] / 2 : A.value[e];
      }
      termSlotEnd[term] = slots;
    }
    cellSlots.push(slots);
  }
  return {
    cellOffset: storeIntegers(space, cellOffset),
    cellSize: storeIntegers(space, cellSize),
    cellTerms: storeIntegers(space, cellTerms),
    cellSlots: storeIntegers(space, cellSlots),
    termConstraint: storeIntegers(space, termConstraint),
    termEntries: storeIntegers(space, termEntries),
    termSlotEnd,
    entrySlot,
    entryValue,
    slotRow: storeIntegers(space, slotRow.subarray(0, slots)),
    slotCol: storeIntegers(space, slotCol.subarray(0, slots)),
  };
}

/** A copy in the space's arena. */
export function storeIntegers(space: BlockSpace, values: ArrayLike<number>): Int32Array {
  const stored = space.arena.integers(values.length);
  stored.set(values);
  return stored;
}
