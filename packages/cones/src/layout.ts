import type { ConeSpec } from "@sdproj/model";
import type { HessianPattern } from "./cone.js";

/** Where a problem's cones of one kind stand among its rows. */
export interface Layout<Spec extends ConeSpec = ConeSpec> {
  readonly specs: readonly Spec[];
  /** Each cone's first row. */
  readonly starts: Int32Array;
  /** Cone k has the entries offsets[k] to offsets[k + 1] - 1 of an array that holds these cones alone. */
  readonly offsets: Int32Array;
  /** The problem's number of rows. */
  readonly m: number;
}

export const NO_EXTRA_ROWS: Int8Array = new Int8Array(0);

/** Every row of the layout, rising. */
export function listRows({ starts, offsets }: Layout): Int32Array {
  const rows = new Int32Array(offsets[starts.length]);
  for (let k = 0; k < starts.length; k++) {
    for (let at = offsets[k]; at < offsets[k + 1]; at++) rows[at] = starts[k] + at - offsets[k];
  }
  return rows;
}

/** Lists a dense block's upper triangle, column by column, from position `at`. Returns the next position. */
export function listTriangle(pattern: HessianPattern, at: number, start: number, size: number): number {
  for (let j = 0; j < size; j++) {
    for (let i = 0; i <= j; i++, at++) {
      pattern.rows[at] = start + i;
      pattern.columns[at] = start + j;
    }
  }
  return at;
}

export function emptyPattern(entries: number, extraSigns: Int8Array = NO_EXTRA_ROWS): HessianPattern {
  return { rows: new Int32Array(entries), columns: new Int32Array(entries), extraSigns };
}

/** The eigenvalue of the polish's H that belongs to the eigenvalue j of the projection's Jacobian. */
export function polishWeight(j: number, d: number): number {
  return (j + d) / (1 - j + d);
}
