import type { SchurPlan } from "@sdproj/linalg";
import type { BlockSpace } from "./block-space.js";
import { RANK_ONE_TOLERANCE } from "./rank-one-terms.js";
import { type SparseTerms, storeIntegers } from "./sparse-terms.js";

// Costs are counted in the floating-point operations that a backend's product does in the same time.

/** One multiplication in a backend's sparse kernel, and in a loop of our own. */
const KERNEL_COST = 6;
export const LOOP_COST = 32;
/** The fixed cost of a dense term's calls to the backend. */
const DENSE_OVERHEAD = 100_000;

/** A term that is left to dense products on the rows and columns that it touches. */
export interface DenseTerm {
  readonly cell: number;
  readonly term: number;
  readonly support: Int32Array;
}

export interface FactoredTerms {
  readonly plan: SchurPlan;
  readonly denseTerms: DenseTerm[];
  /** The cost of one Schur matrix. */
  readonly cost: number;
}

/**
 * Writes each term as a short sum of outer products u v' of sparse vectors, so that P A Q is the sum of
 * (P u)(Q v)'. A term gets none when its cell is 1 x 1, or when dense products are cheaper.
 */
export function factorTerms(space: BlockSpace, terms: SparseTerms): FactoredTerms {
  const { cellSize, cellTerms, termConstraint, termEntries } = terms;
  const writer = new VectorWriter(terms);
  const termVectors = space.arena.integers(termConstraint.length + 1);
  const denseTerms: DenseTerm[] = [];
  let cost = 0;
  for (let cell = 0; cell < cellSize.length; cell++) {
    const n = cellSize[cell];
    const end = cellTerms[cell + 1];
    for (let term = cellTerms[cell]; term < end; term++) {
      const innerProducts = termEntries[end] - termEntries[term] + (end - term);
      if (n === 1) cost += KERNEL_COST * innerProducts;
      else {
        writer.inspect(term);
        const slots = terms.termSlotEnd[term] - terms.cellSlots[cell];
        const s = writer.supportSize;
        const sparse = KERNEL_COST * (writer.multiplications(n, slots) + innerProducts);
        const dense = 2 * n * s * (n + s) + LOOP_COST * (2 * slots + innerProducts) + DENSE_OVERHEAD;
        if (sparse <= dense) writer.write();
        else denseTerms.push({ cell, term, support: writer.support.slice(0, s) });
        cost += Math.min(sparse, dense);
      }
      termVectors[term + 1] = writer.vectors;
    }
  }
  const vectorEntries = storeIntegers(space, writer.vectorEntries.subarray(0, writer.vectors + 1));
  const length = vectorEntries[writer.vectors];
  const vectorValue = space.arena.doubles(length);
  vectorValue.set(writer.value.subarray(0, length));
  const vectorIndex = storeIntegers(space, writer.index.subarray(0, length));
  return { plan: { ...terms, termVectors, vectorEntries, vectorIndex, vectorValue }, denseTerms, cost };
}

/**
 * A term is written as u v' if it is of rank one; else as a sum over a few hubs h of e_h v' + v e_h' where that is
 * short, as it is for the arrow shapes of Lyapunov inequalities; else as a sum over its columns.
 */
class VectorWriter {
  readonly vectorEntries: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
  vectors = 0;
  /** The rows that the inspected term touches. */
  readonly support: Int32Array;
  supportSize = 0;
  private form: "rank one" | "hubs" | "columns" = "columns";
  private products = 0;
  private start = 0;
  private end = 0;
  /** By row: its entries in the term, those of which it is the hub, and where its vector's next entry goes. */
  private readonly degree: Int32Array;
  private readonly spokes: Int32Array;
  private readonly cursor: Int32Array;
  private readonly firstColumn: Float64Array;

  constructor(private readonly terms: SparseTerms) {
    // No form needs more than four numbers for each of the term's.
    const room = 4 * terms.entrySlot.length;
    this.vectorEntries = new Int32Array(room + 1);
    this.index = new Int32Array(room);
    this.value = new Float64Array(room);
    const n = terms.cellSize.reduce((most, size) => Math.max(most, size), 0);
    [this.support, this.degree, this.spokes, this.cursor] = [0, 1, 2, 3].map(() => new Int32Array(n));
    this.firstColumn = new Float64Array(n);
  }

  /** Chooses the form of a term. */
  inspect(term: number): void {
    const { support, degree, spokes } = this;
    const { termEntries, entrySlot, slotRow, slotCol } = this.terms;
    for (let at = 0; at < this.supportSize; at++) degree[support[at]] = spokes[support[at]] = 0;
    const start = termEntries[term];
    const end = termEntries[term + 1];
    let size = 0;
    for (let e = start; e < end; e++) {
      const row = slotRow[entrySlot[e]];
      const col = slotCol[entrySlot[e]];
      if (degree[row]++ === 0) support[size++] = row;
      if (col !== row && degree[col]++ === 0) support[size++] = col;
    }
    let hubs = 0;
    for (let e = start; e < end; e++) {
      const row = slotRow[entrySlot[e]];
      const col = slotCol[entrySlot[e]];
      if (spokes[degree[row] >= degree[col] ? row : col]++ === 0) hubs++;
    }
    this.start = start;
    this.end = end;
    this.supportSize = size;
    const rankOne = size > 1 && 2 * (end - start) === size * (size + 1) && this.isRankOne();
    this.form = rankOne ? "rank one" : 2 * hubs < size ? "hubs" : "columns";
    this.products = rankOne ? 1 : Math.min(2 * hubs, size);
  }

  /** The work of forming P A Q at this many slots of a block of order n. */
  multiplications(n: number, slots: number): number {
    const numbers = this.form === "rank one" ? this.supportSize : this.end - this.start + this.products;
    return 2 * (numbers * n + this.products * slots);
  }

  write(): void {
    if (this.form === "rank one") this.writeRankOne();
    else this.writeSum(this.form === "hubs");
  }

  private isRankOne(): boolean {
    const { entrySlot, entryValue, slotRow, slotCol } = this.terms;
    const { firstColumn: u, start, end } = this;
    const first = this.support[0];
    for (let e = start; e < end; e++) {
      const row = slotRow[entrySlot[e]];
      const col = slotCol[entrySlot[e]];
      if (row === first || col === first) u[row + col - first] = entryValue[e] * (row === col ? 2 : 1);
    }
    for (let e = start; e < end; e++) {
      const row = slotRow[entrySlot[e]];
      const col = slotCol[entrySlot[e]];
      const entry = entryValue[e] * (row === col ? 2 : 1);
      if (!(Math.abs(u[row] * (u[col] / u[first]) - entry) <= RANK_ONE_TOLERANCE * Math.abs(entry)))
        return false;
    }
    return true;
  }

  /** u is the first column, and v = u / u[first]. */
  private writeRankOne(): void {
    const { support, supportSize: size, firstColumn, index, value } = this;
    const u = this.reserve(size);
    const v = this.reserve(size);
    for (let at = 0; at < size; at++) {
      index[u + at] = index[v + at] = support[at];
      value[u + at] = firstColumn[support[at]];
      value[v + at] = firstColumn[support[at]] / firstColumn[support[0]];
    }
  }

  /** For each column j the vectors (column, e_j); for each hub h the vectors (v, e_h, e_h, v). */
  private writeSum(byHubs: boolean): void {
    const { entrySlot, entryValue, slotRow, slotCol } = this.terms;
    const { support, degree, spokes, cursor } = this;
    for (let at = 0; at < this.supportSize; at++) {
      const j = support[at];
      const size = byHubs ? spokes[j] : degree[j];
      if (size === 0) continue;
      cursor[j] = this.reserve(size);
      this.put(this.reserve(1), j, 1);
      if (!byHubs) continue;
      this.put(this.reserve(1), j, 1);
      this.reserve(size);
    }
    for (let e = this.start; e < this.end; e++) {
      const row = slotRow[entrySlot[e]];
      const col = slotCol[entrySlot[e]];
      if (byHubs) {
        const hub = degree[row] >= degree[col] ? row : col;
        this.put(cursor[hub] + spokes[hub] + 2, row + col - hub, entryValue[e]);
        this.put(cursor[hub]++, row + col - hub, entryValue[e]);
      } else {
        this.put(cursor[col]++, row, row === col ? 2 * entryValue[e] : entryValue[e]);
        if (row !== col) this.put(cursor[row]++, col, entryValue[e]);
      }
    }
  }

  /** Adds a vector with this many entries, and returns the place of its first. */
  private reserve(size: number): number {
    const first = this.vectorEntries[this.vectors++];
    this.vectorEntries[this.vectors] = first + size;
    return first;
  }

  private put(at: number, index: number, value: number): void {
    this.index[at] = index;
    this.value[at] = value;
  }
}
