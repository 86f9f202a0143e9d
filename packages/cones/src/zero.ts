import type { Cone, ConeSide, Face, HessianPattern } from "./cone.js";
import { type Layout, listRows, NO_EXTRA_ROWS, polishWeight } from "./layout.js";
import { forEachRun } from "./runs.js";
import { SymmetricCone } from "./symmetric.js";

/** Equations: s = 0 and z is free. */
export class ZeroCone extends SymmetricCone implements Cone {
  readonly degree = 0;
  readonly pattern: HessianPattern;
  private readonly rows: Int32Array;
  /** H is this multiple of the identity. */
  private h = 0;

  constructor(layout: Layout) {
    super();
    this.rows = listRows(layout);
    this.pattern = { rows: this.rows, columns: this.rows, extraSigns: NO_EXTRA_ROWS };
  }

  center(s: Float64Array, z: Float64Array): void {
    this.clear(s);
    this.clear(z);
  }

  margin(): number {
    return Infinity;
  }

  scale(): boolean {
    this.h = 0;
    return true;
  }

  hessian(values: Float64Array): void {
    values.fill(0 - this.h, 0, this.rows.length);
  }

  multiply(out: Float64Array, v: Float64Array): void {
    const { rows, h } = this;
    for (let i = 0; i < rows.length; i++) out[rows[i]] = h * v[rows[i]];
  }

  corrector(out: Float64Array): void {
    this.clear(out);
  }

  maxStep(_ds: Float64Array, _dz: Float64Array, limit: number): number {
    return limit;
  }

  project(out: Float64Array, _v: Float64Array, d: number): void {
    this.clear(out);
    this.h = polishWeight(0, d);
  }

  faces(v: Float64Array, side: ConeSide, _threshold: number, visit: (face: Face) => void): void {
    if (side === "primal") return;
    forEachRun(
      this.rows,
      () => true,
      (start, length) => {
        const coordinates = v.subarray(start, start + length).map((entry) => -entry);
        visit({ start, length, cone: { kind: "free", size: length }, coordinates });
      },
    );
  }

  private clear(v: Float64Array): void {
    const { rows } = this;
    for (let i = 0; i < rows.length; i++) v[rows[i]] = 0;
  }
}
