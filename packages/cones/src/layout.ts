import type { ConeSpec } from "@sdproj/model";
import type { HessianPattern } from "./cone.js";
import { listBlock } from "./layout.kernel.js";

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

/** Lists a dense block's upper triangle, column by column, from position `at`. Returns the next position. */
export function listTriangle(pattern: HessianPattern, at: number, start: number, size: number): number {
  return listBlock(pattern.rows, pattern.columns, at, start, size);
}

export function emptyPattern(entries: number, extraSigns: Int8Array = NO_EXTRA_ROWS): HessianPattern {
  return { rows: new Int32Array(entries), columns: new Int32Array(entries), extraSigns };
}

/** The eigenvalue of the polish's H that belongs to the eigenvalue j of the projection's Jacobian. */
export function polishWeight(j: number, d: number): number {
  return (j + d) / (1 - j + d);
}
