import { type ConeSpec, coneRows, type SparseColumns } from "@sdproj/model";
import { pushCone } from "./faces.js";

/** Some of a problem's rows, in their order. */
export class RowSelection {
  readonly cones: ConeSpec[] = [];
  /** Each row's new place, or -1. */
  readonly rowOf: Int32Array;
  readonly count: number = 0;

  /** A cone that ties several rows together stays whole if any of them is wanted. */
  constructor(cones: readonly ConeSpec[], isWanted: Uint8Array) {
    this.rowOf = new Int32Array(isWanted.length).fill(-1);
    let start = 0;
    for (const cone of cones) {
      const [end, before] = [start + coneRows(cone), this.count];
      const isRun = cone.kind === "zero" || cone.kind === "nonnegative";
      let isWhole = false;
      for (let i = start; i < end && !isRun; i++) if (isWanted[i]) isWhole = true;
      for (let i = start; i < end; i++) if (isWhole || isWanted[i]) this.rowOf[i] = this.count++;
      if (this.count > before)
        pushCone(this.cones, isRun ? { kind: cone.kind, size: this.count - before } : cone);
      start = end;
    }
  }

  /** With `hasColumn`, some of the columns too. */
  ofMatrix(M: SparseColumns, hasColumn?: (j: number) => boolean): SparseColumns {
    const { rowOf } = this;
    const [start, index, value] = [M.start.slice(), M.index.slice(), M.value.slice()];
    let [columns, kept] = [0, 0];
    for (let j = 0; j + 1 < start.length; j++) {
      if (hasColumn && !hasColumn(j)) continue;
      for (let p = M.start[j]; p < M.start[j + 1]; p++) {
        if (rowOf[index[p]] < 0) continue;
        index[kept] = rowOf[index[p]];
        value[kept++] = value[p];
      }
      start[++columns] = kept;
    }
    return {
      start: start.subarray(0, columns + 1),
      index: index.subarray(0, kept),
      value: value.subarray(0, kept),
    };
  }

  ofVector(whole: Float64Array): Float64Array {
    const part = new Float64Array(this.count);
    for (let i = 0; i < whole.length; i++) if (this.rowOf[i] >= 0) part[this.rowOf[i]] = whole[i];
    return part;
  }

  /** The way back, with zeros on the other rows. */
  spread(part: Float64Array): Float64Array {
    const whole = new Float64Array(this.rowOf.length);
    for (let i = 0; i < whole.length; i++) if (this.rowOf[i] >= 0) whole[i] = part[this.rowOf[i]];
    return whole;
  }
}

/** 1 at each of the rows that has an entry. */
export function usedRows({ index }: SparseColumns, rows: number): Uint8Array {
  const isUsed = new Uint8Array(rows);
  for (let p = 0; p < index.length; p++) isUsed[index[p]] = 1;
  return isUsed;
}
