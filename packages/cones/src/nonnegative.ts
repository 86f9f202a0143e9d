import type { Workspace } from "@sdproj/linalg";
import type { Cone, ConeSide, Face } from "./cone.js";
import { DiagonalCone } from "./diagonal.js";
import { type Layout, polishWeight } from "./layout.js";
import { forEachRun } from "./runs.js";

/** Inequalities: s >= 0 and z >= 0, with the diagonal H = s / z. */
export class NonnegativeCone extends DiagonalCone implements Cone {
  readonly degree: number;
  private readonly s: Float64Array;
  private readonly z: Float64Array;

  constructor(layout: Layout, space: Workspace) {
    super(layout, space);
    this.degree = this.rows.length;
    this.s = space.doubles(this.degree);
    this.z = space.doubles(this.degree);
  }

  center(s: Float64Array, z: Float64Array): void {
    this.fill(s, 1);
    this.fill(z, 1);
  }

  margin(v: Float64Array): number {
    return this.kernels.nonnegativeMargin(this.degree, this.rows, v);
  }

  scale(slacks: Float64Array, multipliers: Float64Array): boolean {
    return !!this.kernels.nonnegativeScale(
      this.degree,
      this.rows,
      this.s,
      this.z,
      this.h,
      slacks,
      multipliers,
    );
  }

  corrector(out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number): void {
    this.kernels.nonnegativeCorrector(this.degree, this.rows, this.s, this.z, out, ds, dz, mu, weight);
  }

  maxStep(ds: Float64Array, dz: Float64Array, limit: number): number {
    return this.kernels.nonnegativeStep(this.degree, this.rows, this.s, this.z, ds, dz, limit);
  }

  project(out: Float64Array, v: Float64Array, d: number): void {
    const { rows, h } = this;
    const inside = polishWeight(1, d);
    const outside = polishWeight(0, d);
    for (let i = 0; i < rows.length; i++) {
      const entry = v[rows[i]];
      out[rows[i]] = Math.max(entry, 0);
      h[i] = entry > 0 ? inside : outside;
    }
  }

  faces(v: Float64Array, side: ConeSide, threshold: number, visit: (face: Face) => void): void {
    const sign = side === "primal" ? 1 : -1;
    forEachRun(
      this.rows,
      (row) => sign * v[row] > threshold,
      (start, length) => {
        const coordinates = new Float64Array(length);
        for (let i = 0; i < length; i++) coordinates[i] = Math.max(sign * v[start + i], 0);
        visit({ start, length, cone: { kind: "nonnegative", size: length }, coordinates });
      },
    );
  }
}
