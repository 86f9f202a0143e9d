import { norm } from "@sdproj/ipm";
import type { FaceMap } from "../face/face-map.js";
import { RowRotator } from "../face/row-rotator.js";
import type { RowFactor } from "./row-factor.js";

/** The most operations that an iteration may take where there is any other choice. */
export const AFFORDABLE = 3e10;
/** Relative to each row's norm. Keeps dependent rows from dividing by zero, and is of rounding's size. */
const RIDGE = 1e-15;

/**
 * Finds the triangular L with L L' = B B' + ey from B's columns, a chunk at a time. Orthogonal reduction
 * works with B's condition number, where forming B B' would square it.
 */
export class OrthogonalFactor implements RowFactor {
  private readonly rotator: RowRotator;
  /** L in the first columns, then the columns that wait to be absorbed. */
  private readonly store: Float64Array;
  private readonly unmixed: Float64Array;

  /** About the floating-point operations of one `factor`. */
  static cost({ rows, source, face, mixing }: FaceMap): number {
    return 2 * rows * (rows + (mixing ? source.map.rows : 0)) * face.dimension;
  }

  constructor(private readonly map: FaceMap) {
    const { source, face, space, rows } = map;
    this.rotator = new RowRotator(source, face);
    this.store = space.arena.doubles(rows * (rows + this.rotator.capacity));
    this.unmixed = space.arena.doubles(map.mixing ? source.map.rows * this.rotator.capacity : 0);
  }

  factor(G: Float64Array, damping: Float64Array, ey?: Float64Array): boolean {
    const { map, store, rotator } = this;
    const [r, m] = [map.rows, map.source.map.rows];
    store.fill(0, 0, r * r);
    if (ey) for (let i = 0; i < r; i++) store[i * (r + 1)] = Math.sqrt(ey[i]);
    let waiting = 0;
    for (const { rows, columns, values } of rotator.chunks(G, damping)) {
      if (waiting + columns > rotator.capacity) {
        map.space.backend.lq(r, r + waiting, store);
        waiting = 0;
      }
      const room = store.subarray(r * (r + waiting));
      const spread = (map.mixing ? this.unmixed : room).fill(0, 0, m * columns);
      for (let j = 0, at = 0; j < columns; j++) for (const row of rows) spread[row + j * m] = values[at++];
      map.mix(room, spread, columns);
      waiting += columns;
    }
    map.space.backend.lq(r, r + waiting, store);

    const squares = new Float64Array(r);
    for (let j = 0; j < r; j++) {
      for (let i = j; i < r; i++) squares[i] += store[i + j * r] ** 2;
      const floor = RIDGE * Math.sqrt(squares[j]) || 1;
      if (Math.abs(store[j * (r + 1)]) < floor) store[j * (r + 1)] = floor;
    }
    return true;
  }

  solve(v: Float64Array): number {
    const { space, rows } = this.map;
    space.backend.trsm("left", "N", rows, 1, this.store, v);
    const size = norm(v);
    space.backend.trsm("left", "T", rows, 1, this.store, v);
    return size;
  }
}
