import type { SchurPlan } from "@sdproj/linalg";
import type { BlockSpace } from "./block-space.js";
import { LOOP_COST } from "./term-factors.js";

/** Some matrix G + G', held only at a plan's slots: the go-between of block matrices and the plan's terms. */
export class SlotMatrix {
  readonly values: Float64Array;
  /** Where each slot lies in a block matrix, and where its mirror image does. */
  private readonly position: Int32Array;
  private readonly mirror: Int32Array;

  constructor(
    private readonly space: BlockSpace,
    private readonly plan: SchurPlan,
  ) {
    const { cellOffset, cellSize, cellSlots, slotRow, slotCol } = plan;
    this.values = new Float64Array(slotRow.length);
    this.position = new Int32Array(slotRow.length);
    this.mirror = new Int32Array(slotRow.length);
    for (let cell = 0, slot = 0; cell < cellSize.length; cell++) {
      for (; slot < cellSlots[cell + 1]; slot++) {
        this.position[slot] = cellOffset[cell] + slotRow[slot] + cellSize[cell] * slotCol[slot];
        this.mirror[slot] = cellOffset[cell] + slotCol[slot] + cellSize[cell] * slotRow[slot];
      }
    }
  }

  /** Takes G from a block matrix, at the slots from `start` to `end`. G's array may lack its first `skipped` entries. */
  read(G: Float64Array, start = 0, end = this.values.length, skipped = 0): void {
    const { values, position, mirror } = this;
    for (let slot = start; slot < end; slot++)
      values[slot] = G[position[slot] - skipped] + G[mirror[slot] - skipped];
  }

  /** Takes G = P T for a symmetric P, with the whole product only where the slots are many. */
  readProduct(P: Float64Array, T: Float64Array, work: Float64Array): void {
    const { cellOffset, cellSize, cellSlots, slotRow, slotCol } = this.plan;
    const { values } = this;
    for (let cell = 0; cell < cellSize.length; cell++) {
      const n = cellSize[cell];
      const offset = cellOffset[cell];
      const start = cellSlots[cell];
      const end = cellSlots[cell + 1];
      if (n > 4 && (end - start) * LOOP_COST > n * n) {
        this.space.backend.gemm("N", "N", n, n, n, 1, P.subarray(offset), T.subarray(offset), 0, work);
        this.read(work, start, end, offset);
        continue;
      }
      for (let slot = start; slot < end; slot++) {
        const i = offset + n * slotRow[slot];
        const j = offset + n * slotCol[slot];
        let sum = 0;
        if (i === j) for (let k = 0; k < n; k++) sum += P[i + k] * T[i + k];
        else for (let k = 0; k < n; k++) sum += P[i + k] * T[j + k] + P[j + k] * T[i + k];
        values[slot] = i === j ? 2 * sum : sum;
      }
    }
  }

  /** out = A(G) */
  apply(out: Float64Array): void {
    const { termConstraint, termEntries, entrySlot, entryValue } = this.plan;
    const { values } = this;
    out.fill(0);
    for (let term = 0, e = 0; term < termConstraint.length; term++) {
      let sum = 0;
      for (const end = termEntries[term + 1]; e < end; e++) sum += entryValue[e] * values[entrySlot[e]];
      out[termConstraint[term]] += sum;
    }
  }

  /** Adds <A_k, G> to entry (k, l) of the m x m matrix M's lower triangle, for the terms k from `start` to `end`. */
  addToSchur(M: Float64Array, m: number, l: number, start: number, end: number): void {
    const { termConstraint, termEntries, entrySlot, entryValue } = this.plan;
    const { values } = this;
    for (let term = start, e = termEntries[start]; term < end; term++) {
      let sum = 0;
      for (const last = termEntries[term + 1]; e < last; e++) sum += entryValue[e] * values[entrySlot[e]];
      const k = termConstraint[term];
      M[k >= l ? k + l * m : l + k * m] += sum;
    }
  }

  /** out = A*(y). Overwrites the values. */
  adjoint(out: Float64Array, y: Float64Array): void {
    const { termConstraint, termEntries, entrySlot, entryValue } = this.plan;
    const { values, position, mirror } = this;
    values.fill(0);
    for (let term = 0, e = 0; term < termConstraint.length; term++) {
      const factor = y[termConstraint[term]];
      for (const end = termEntries[term + 1]; e < end; e++) values[entrySlot[e]] += factor * entryValue[e];
    }
    out.fill(0);
    for (let slot = 0; slot < values.length; slot++) {
      out[position[slot]] = values[slot];
      out[mirror[slot]] += values[slot];
    }
  }
}
