import type { Cone, ConeSide, Face, HessianPattern } from "./cone.js";
import { type Layout, listRows, NO_EXTRA_ROWS, polishWeight } from "./layout.js";
import { forEachRun } from "./runs.js";
import { SymmetricCone } from "./symmetric.js";

/** Inequalities: s >= 0 and z >= 0, with the diagonal H = s / z. */
export class NonnegativeCone extends SymmetricCone implements Cone {
  readonly degree: number;
  readonly pattern: HessianPattern;
  private readonly rows: Int32Array;
  private readonly s: Float64Array;
  private readonly z: Float64Array;
  private readonly h: Float64Array;

  constructor(layout: Layout) {
    super();
    this.rows = listRows(layout);
    this.degree = this.rows.length;
    this.pattern = { rows: this.rows, columns: this.rows, extraSigns: NO_EXTRA_ROWS };
    this.s = new Float64Array(this.degree);
    this.z = new Float64Array(this.degree);
    this.h = new Float64Array(this.degree);
  }

  center(s: Float64Array, z: Float64Array): void {
    const { rows } = this;
    for (let i = 0; i < rows.length; i++) s[rows[i]] = z[rows[i]] = 1;
  }

  margin(v: Float64Array): number {
    const { rows } = this;
    let least = Infinity;
    for (let i = 0; i < rows.length; i++) least = Math.min(least, v[rows[i]]);
    return least;
  }

  scale(slacks: Float64Array, multipliers: Float64Array): boolean {
    const { rows, s, z, h } = this;
    for (let i = 0; i < rows.length; i++) {
      s[i] = slacks[rows[i]];
      z[i] = multipliers[rows[i]];
      if (!(s[i] > 0 && z[i] > 0)) return false;
      h[i] = s[i] / z[i];
    }
    return true;
  }

  hessian(values: Float64Array): void {
    const { h } = this;
    for (let i = 0; i < h.length; i++) values[i] = -h[i];
  }

  multiply(out: Float64Array, v: Float64Array): void {
    const { rows, h } = this;
    for (let i = 0; i < rows.length; i++) out[rows[i]] = h[i] * v[rows[i]];
  }

  corrector(out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number): void {
    const { rows, s, z } = this;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      out[row] = s[i] + ((weight === 0 ? 0 : weight * ds[row] * dz[row]) - mu) / z[i];
    }
  }

  maxStep(ds: Float64Array, dz: Float64Array, limit: number): number {
    const { rows, s, z } = this;
    let step = limit;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      if (s[i] + step * ds[row] < 0) step = -s[i] / ds[row];
      if (z[i] + step * dz[row] < 0) step = -z[i] / dz[row];
    }
    return step;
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
