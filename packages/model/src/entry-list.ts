import type { ConstraintEntries, SparseEntries } from "./problem.js";

/** Collects the entries of C or of A, then packs them into typed arrays. */
export class EntryList {
  private readonly constraint: number[] = [];
  private readonly block: number[] = [];
  private readonly row: number[] = [];
  private readonly col: number[] = [];
  private readonly value: number[] = [];

  add(constraint: number, block: number, row: number, col: number, value: number): void {
    if (value === 0) return;
    this.constraint.push(constraint);
    this.block.push(block);
    this.row.push(row);
    this.col.push(col);
    this.value.push(value);
  }

  toMatrix(): SparseEntries {
    return {
      block: Int32Array.from(this.block),
      row: Int32Array.from(this.row),
      col: Int32Array.from(this.col),
      value: Float64Array.from(this.value),
    };
  }

  toConstraints(): ConstraintEntries {
    return { constraint: Int32Array.from(this.constraint), ...this.toMatrix() };
  }
}
