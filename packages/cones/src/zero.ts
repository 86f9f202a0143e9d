import type { Cone, ConeSide, Face } from "./cone.js";
import { DiagonalCone } from "./diagonal.js";
import { polishWeight } from "./layout.js";
import { forEachRun } from "./runs.js";

/** Equations: s = 0 and z is free. H is a multiple of the identity. */
export class ZeroCone extends DiagonalCone implements Cone {
  readonly degree = 0;

  center(s: Float64Array, z: Float64Array): void {
    this.fill(s, 0);
    this.fill(z, 0);
  }

  margin(): number {
    return Infinity;
  }

  scale(): boolean {
    if (this.h[0] !== 0) this.h.fill(0);
    return true;
  }

  corrector(out: Float64Array): void {
    this.fill(out, 0);
  }

  maxStep(_ds: Float64Array, _dz: Float64Array, limit: number): number {
    return limit;
  }

  project(out: Float64Array, _v: Float64Array, d: number): void {
    this.fill(out, 0);
    this.h.fill(polishWeight(0, d));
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
}
