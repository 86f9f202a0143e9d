import type { Block, ConstraintEntries } from "@sdproj/model";
import { zeroMatrix } from "../block-matrix.js";

/** A sum this small beside its terms is what rounding leaves of an exact zero. */
const CANCELLED = 1e-11;

/** Builds sparse matrices one after another, each from terms that may fall on the same position. */
export class EntrySums {
  private readonly sums: Float64Array[];
  /** The sums of the terms' absolute values. */
  private readonly sizes: Float64Array[];
  private readonly strides: Int32Array;
  private readonly out: ConstraintEntries;
  /** The finished matrices' entries end here, and the positions that the current one has touched follow. */
  private finished = 0;
  private count = 0;

  constructor(
    blocks: readonly Block[],
    private readonly capacity: number,
  ) {
    this.sums = zeroMatrix(blocks);
    this.sizes = zeroMatrix(blocks);
    this.strides = Int32Array.from(blocks, ({ kind, size }) => (kind === "psd" ? size : 0));
    const [constraint, block, row, col] = [0, 1, 2, 3].map(() => new Int32Array(capacity));
    this.out = { constraint, block, row, col, value: new Float64Array(capacity) };
  }

  /** Adds a term at (i, j), where i <= j. */
  add(block: number, i: number, j: number, term: number): void {
    if (term === 0) return;
    const at = i + j * this.strides[block];
    const sizes = this.sizes[block];
    if (sizes[at] === 0 && this.count++ < this.capacity) this.place(this.count - 1, block, i, j);
    this.sums[block][at] += term;
    sizes[at] += Math.abs(term);
  }

  /** Ends the current matrix. Returns false when the entries no longer fit, after which nothing more may be added. */
  finish(constraint: number): boolean {
    if (this.count > this.capacity) return false;
    this.finished = this.count = this.compact(constraint);
    return true;
  }

  /** Returns where the entries end. Any work after the loop would undo the compiled code of a long first call. */
  private compact(constraint: number): number {
    const { out } = this;
    let kept = this.finished;
    for (let e = kept; e < this.count; e++) {
      const block = out.block[e];
      const at = out.row[e] + out.col[e] * this.strides[block];
      const sum = this.sums[block][at];
      if (Math.abs(sum) > CANCELLED * this.sizes[block][at]) {
        this.place(kept, block, out.row[e], out.col[e]);
        out.constraint[kept] = constraint;
        out.value[kept++] = sum;
      }
      this.sums[block][at] = 0;
      this.sizes[block][at] = 0;
    }
    return kept;
  }

  entries(): ConstraintEntries {
    const { out, finished } = this;
    return {
      constraint: out.constraint.subarray(0, finished),
      block: out.block.subarray(0, finished),
      row: out.row.subarray(0, finished),
      col: out.col.subarray(0, finished),
      value: out.value.subarray(0, finished),
    };
  }

  private place(e: number, block: number, i: number, j: number): void {
    this.out.block[e] = block;
    this.out.row[e] = i;
    this.out.col[e] = j;
  }
}
