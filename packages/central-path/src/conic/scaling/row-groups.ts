import { type ConeSpec, coneRows } from "@sdproj/model";
import { shareLargest, shareSum } from "./row-groups.kernel.js";

/** The rows of the cones that tie several together. Such rows share one scale and one size. */
export class RowGroups {
  /** Each group's first row and the row after its last. */
  readonly bounds: Int32Array;
  /** 1 at the rows of nonnegative cones. */
  readonly isInequality: Uint8Array;
  /** 1 at the rows that are in a group. */
  readonly isGrouped: Uint8Array;

  constructor(cones: readonly ConeSpec[], m: number) {
    const bounds: number[] = [];
    this.isInequality = new Uint8Array(m);
    this.isGrouped = new Uint8Array(m).fill(1);
    for (let k = 0, start = 0; k < cones.length; k++) {
      const { kind } = cones[k];
      const end = start + coneRows(cones[k]);
      if (kind === "nonnegative") this.isInequality.fill(1, start, end);
      if (kind === "nonnegative" || kind === "zero") this.isGrouped.fill(0, start, end);
      else bounds.push(start, end);
      start = end;
    }
    this.bounds = new Int32Array(bounds);
  }

  forEach(visit: (start: number, end: number) => void): void {
    for (let k = 0; k < this.bounds.length; k += 2) visit(this.bounds[k], this.bounds[k + 1]);
  }

  /** Gives each row the largest of its group's values. Returns them. */
  shareLargest(values: Float64Array): Float64Array {
    shareLargest(this.bounds.length, this.bounds, values);
    return values;
  }

  /** Gives each row the sum of its group's values. Returns them. */
  shareSum(values: Float64Array): Float64Array {
    shareSum(this.bounds.length, this.bounds, values);
    return values;
  }
}
