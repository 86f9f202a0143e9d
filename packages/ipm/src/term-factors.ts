import type { BlockSpace } from "./block-space.js";
import { type SparseTerms, storeIntegers } from "./sparse-terms.js";

/** About how many multiplications a backend's product does in the time of one in a sparse loop. */
export const DENSE_ADVANTAGE = 16;
/** The fixed cost of a dense term's calls to the backend, in sparse multiplications. */
const DENSE_OVERHEAD = 3000;
/** A term is of rank one when each entry matches the outer product to a few roundings. */
const RANK_ONE_TOLERANCE = 8 * Number.EPSILON;

/**
 * Each term as a short sum of outer products u v' of sparse vectors, so that P A Q is the sum of
 * (P u)(Q v)'. A term has no vectors when its cell is 1 x 1, or when dense products are cheaper.
 */
export interface TermFactors {
  /** Where each term's vectors u, v, u, v, ... start, and after them the total. Likewise `vectorEntries`. */
  readonly termVectors: Int32Array;
  readonly vectorEntries: Int32Array;
  readonly vectorIndex: Int32Array;
  readonly vectorValue: Float64Array;
}

/** A term that is left to dense products on the rows and columns that it touches. */
export interface DenseTerm {
  readonly cell: number;
  readonly term: number;
  readonly support: number[];
}

interface SparseVector {
  readonly index: number[];
  readonly value: number[];
}

/** Chooses for each term the cheapest of a rank-one, a sparse and a dense formula. */
export function factorTerms(space: BlockSpace, terms: SparseTerms): [TermFactors, DenseTerm[]] {
  const termVectors = [0];
  const vectorEntries = [0];
  const index: number[] = [];
  const value: number[] = [];
  const dense: DenseTerm[] = [];
  for (let cell = 0; cell < terms.cellSize.length; cell++) {
    const n = terms.cellSize[cell];
    const degree = new Int32Array(n);
    for (let term = terms.cellTerms[cell]; term < terms.cellTerms[cell + 1]; term++) {
      if (n > 1) {
        const support = countDegrees(degree, terms, term);
        const slots = terms.termSlotEnd[term] - terms.cellSlots[cell];
        const vectors =
          rankOne(terms, term, support, n) ?? sparseFactors(terms, term, support, degree, slots);
        if (vectors === undefined) dense.push({ cell, term, support });
        for (const vector of vectors ?? []) {
          for (const i of vector.index) index.push(i);
          for (const v of vector.value) value.push(v);
          vectorEntries.push(index.length);
        }
        for (const i of support) degree[i] = 0;
      }
      termVectors.push(vectorEntries.length - 1);
    }
  }
  const vectorValue = space.arena.doubles(value.length);
  vectorValue.set(value);
  const factors = {
    termVectors: storeIntegers(space, termVectors),
    vectorEntries: storeIntegers(space, vectorEntries),
    vectorIndex: storeIntegers(space, index),
    vectorValue,
  };
  return [factors, dense];
}

/** The time to assemble a Schur matrix, as the operations that a backend's product does meanwhile. */
export function assemblyCost(plan: SparseTerms & TermFactors, denseTerms: DenseTerm[]): number {
  const { cellSize, cellTerms, cellSlots, termEntries, termSlotEnd, termVectors, vectorEntries } = plan;
  let sparse = 0;
  for (let cell = 0; cell < cellSize.length; cell++) {
    const end = cellTerms[cell + 1];
    for (let term = cellTerms[cell]; term < end; term++) {
      const [first, last] = [termVectors[term], termVectors[term + 1]];
      sparse += cellSize[cell] * (vectorEntries[last] - vectorEntries[first]);
      sparse += (last - first) * (termSlotEnd[term] - cellSlots[cell]);
      sparse += termEntries[end] - termEntries[term] + (end - term);
    }
  }
  const dense = denseTerms.reduce((sum, { cell, support }) => sum + support.length * cellSize[cell] ** 2, 0);
  return 2 * (DENSE_ADVANTAGE * sparse + dense);
}

/** Counts the term's entries in each row, and returns the rows that have any. */
function countDegrees(degree: Int32Array, terms: SparseTerms, term: number): number[] {
  const support: number[] = [];
  for (let e = terms.termEntries[term]; e < terms.termEntries[term + 1]; e++) {
    const row = terms.slotRow[terms.entrySlot[e]];
    const col = terms.slotCol[terms.entrySlot[e]];
    if (degree[row]++ === 0) support.push(row);
    if (col !== row && degree[col]++ === 0) support.push(col);
  }
  return support;
}

/** [u, v] when the term is u v', with u its first column and v = u / u[first]. */
function rankOne(terms: SparseTerms, term: number, support: number[], n: number): SparseVector[] | undefined {
  const { entrySlot, entryValue, slotRow, slotCol } = terms;
  const [start, end] = [terms.termEntries[term], terms.termEntries[term + 1]];
  if (2 * (end - start) !== support.length * (support.length + 1)) return undefined;
  const first = support[0];
  const u = new Array<number>(n);
  for (let e = start; e < end; e++) {
    const row = slotRow[entrySlot[e]];
    const col = slotCol[entrySlot[e]];
    if (row === first || col === first) u[row + col - first] = entryValue[e] * (row === col ? 2 : 1);
  }
  for (let e = start; e < end; e++) {
    const row = slotRow[entrySlot[e]];
    const col = slotCol[entrySlot[e]];
    const entry = entryValue[e] * (row === col ? 2 : 1);
    const miss = Math.abs(u[row] * (u[col] / u[first]) - entry);
    if (!(miss <= RANK_ONE_TOLERANCE * Math.abs(entry))) return undefined;
  }
  return [
    { index: support, value: support.map((i) => u[i]) },
    { index: support, value: support.map((i) => u[i] / u[first]) },
  ];
}

/**
 * The term as a sum over its columns, or over a few hubs h of e_h v' + v e_h' where that is shorter, as it
 * is for the arrow shapes of Lyapunov inequalities. Undefined when dense products cost less.
 */
function sparseFactors(
  terms: SparseTerms,
  term: number,
  support: number[],
  degree: Int32Array,
  slots: number,
): SparseVector[] | undefined {
  const { entrySlot, entryValue, slotRow, slotCol } = terms;
  const [start, end] = [terms.termEntries[term], terms.termEntries[term + 1]];
  const hubOf = (row: number, col: number) => (degree[row] >= degree[col] ? row : col);
  const hubs = new Set<number>();
  for (let e = start; e < end; e++) hubs.add(hubOf(slotRow[entrySlot[e]], slotCol[entrySlot[e]]));
  const byHubs = 2 * hubs.size < support.length;

  const [n, s] = [degree.length, support.length];
  const sparseCost = 2 * (end - start) * n + 2 * slots * (byHubs ? 2 * hubs.size : s);
  const denseCost = (n * s * (n + s)) / DENSE_ADVANTAGE + 2 * n * s + 2 * slots + DENSE_OVERHEAD;
  if (denseCost < sparseCost) return undefined;

  const columns = new Map<number, SparseVector>();
  const add = (col: number, row: number, value: number) => {
    const column = columns.get(col);
    if (column === undefined) columns.set(col, { index: [row], value: [value] });
    else {
      column.index.push(row);
      column.value.push(value);
    }
  };
  for (let e = start; e < end; e++) {
    const row = slotRow[entrySlot[e]];
    const col = slotCol[entrySlot[e]];
    if (byHubs) add(hubOf(row, col), row + col - hubOf(row, col), entryValue[e]);
    else if (row === col) add(col, row, 2 * entryValue[e]);
    else {
      add(col, row, entryValue[e]);
      add(row, col, entryValue[e]);
    }
  }
  const vectors: SparseVector[] = [];
  for (const [col, column] of columns) {
    const unit = { index: [col], value: [1] };
    vectors.push(column, unit);
    if (byHubs) vectors.push(unit, column);
  }
  return vectors;
}
