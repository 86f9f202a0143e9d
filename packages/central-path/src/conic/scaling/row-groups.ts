import { type ConeSpec, coneRows } from "@sdproj/model";

/** The rows of the cones that tie several together. Such rows share one scale and one size. */
export class RowGroups {
  /** Each group's first row and the row after its last. */
  private readonly bounds: Int32Array;
  /** 1 at the rows of nonnegative cones. */
  readonly isInequality: Uint8Array;
  /** 1 at the rows that are in a group. */
  readonly isGrouped: Uint8Array;

  constructor(cones: readonly ConeSpec[], m: number) {
    const bounds: number[] = [];
    this.isInequality = new Uint8Array(m);
    this.isGrouped = new Uint8Array(m);
    let start = 0;
    for (const cone of cones) {
      const end = start + coneRows(cone);
      if (cone.kind === "nonnegative") this.isInequality.fill(1, start, end);
      else if (cone.kind !== "zero") {
        bounds.push(start, end);
        this.isGrouped.fill(1, start, end);
      }
      start = end;
    }
    this.bounds = Int32Array.from(bounds);
  }

  forEach(visit: (start: number, end: number) => void): void {
    for (let k = 0; k < this.bounds.length; k += 2) visit(this.bounds[k], this.bounds[k + 1]);
  }

  /** Gives each row the largest of its group's values. Returns them. */
  shareLargest(values: Float64Array): Float64Array {
    const { bounds } = this;
    for (let k = 0; k < bounds.length; k += 2) {
      let most = -Infinity;
      for (let i = bounds[k]; i < bounds[k + 1]; i++) if (values[i] > most) most = values[i];
      for (let i = bounds[k]; i < bounds[k + 1]; i++) values[i] = most;
    }
    return values;
  }

  /** Gives each row the sum of its group's values. Returns them. */
  shareSum(values: Float64Array): Float64Array {
    const { bounds } = this;
    for (let k = 0; k < bounds.length; k += 2) {
      let sum = 0;
      for (let i = bounds[k]; i < bounds[k + 1]; i++) sum += values[i];
      for (let i = bounds[k]; i < bounds[k + 1]; i++) values[i] = sum;
    }
    return values;
  }
}
