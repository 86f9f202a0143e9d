import type { Cone, ConeSide, Face, HessianPattern } from "../cone.js";
import { emptyPattern, type Layout, listTriangle, polishWeight } from "../layout.js";
import { marginUpTo, stepToBoundary } from "./boundary.js";
import { FaceReader } from "./faces.js";
import { type Geometry, Projection } from "./geometry.js";
import { Scaling } from "./scaling.js";
import { dot3, load3, type Vector3 } from "./vector3.js";

/** Stands in for a step without a limit, which bisection cannot start from. */
const FAR = 1e30;

/** Cones of three entries that are not self-scaled. Each has a dense block H = C C'. */
export class NonsymmetricCone implements Cone {
  readonly degree: number;
  readonly isSymmetric = false;
  readonly pattern: HessianPattern;
  private readonly starts: Int32Array;
  private readonly s: Float64Array;
  private readonly z: Float64Array;
  /** Each cone's C, column-major. */
  private readonly factors: Float64Array;
  private readonly scaling: Scaling;
  private readonly projection = new Projection();
  private readonly work: readonly Vector3[] = Array.from({ length: 4 }, () => new Float64Array(3));

  constructor(
    { starts }: Layout,
    private readonly geometry: Geometry,
  ) {
    this.starts = starts;
    this.degree = 3 * starts.length;
    this.pattern = emptyPattern(6 * starts.length);
    for (let k = 0; k < starts.length; k++) listTriangle(this.pattern, 6 * k, starts[k], 3);
    this.s = new Float64Array(this.degree);
    this.z = new Float64Array(this.degree);
    this.factors = new Float64Array(9 * starts.length);
    this.scaling = new Scaling(geometry);
  }

  center(s: Float64Array, z: Float64Array): void {
    this.starts.forEach((row, k) => {
      this.geometry.select(k);
      s.set(this.geometry.center, row);
      z.set(this.geometry.center, row);
    });
  }

  margin(v: Float64Array, side: ConeSide): number {
    const [point] = this.work;
    return this.starts.reduce((least, row, k) => {
      this.geometry.select(k);
      load3(point, v, row);
      return marginUpTo(this.geometry, side, point, least);
    }, Infinity);
  }

  scale(slacks: Float64Array, multipliers: Float64Array, mu: number, dualOnly: boolean): boolean {
    const { starts, geometry, scaling, factors } = this;
    const [s, z] = this.work;
    for (let k = 0; k < starts.length; k++) {
      geometry.select(k);
      for (let i = 0; i < 3; i++) {
        s[i] = this.s[3 * k + i] = slacks[starts[k] + i];
        z[i] = this.z[3 * k + i] = multipliers[starts[k] + i];
      }
      if (!this.isInterior(s, z)) return false;
      scaling.factor(z);
      if (dualOnly) scaling.dual(mu);
      else scaling.primalDual(s, z);
      for (let i = 0; i < 9; i++) factors[9 * k + i] = scaling.C[i];
    }
    return true;
  }

  hessian(values: Float64Array): void {
    const { factors: C } = this;
    let next = 0;
    for (let at = 0; at < C.length; at += 9) {
      for (let j = at; j < at + 3; j++) {
        for (let i = at; i <= j; i++)
          values[next++] = -(C[i] * C[j] + C[i + 3] * C[j + 3] + C[i + 6] * C[j + 6]);
      }
    }
  }

  multiply(out: Float64Array, v: Float64Array): void {
    const { starts, factors: C } = this;
    for (let k = 0, at = 0; k < starts.length; k++, at += 9) {
      const row = starts[k];
      const a = C[at] * v[row] + C[at + 1] * v[row + 1] + C[at + 2] * v[row + 2];
      const b = C[at + 3] * v[row] + C[at + 4] * v[row + 1] + C[at + 5] * v[row + 2];
      const c = C[at + 6] * v[row] + C[at + 7] * v[row + 1] + C[at + 8] * v[row + 2];
      for (let i = 0; i < 3; i++) out[row + i] = a * C[at + i] + b * C[at + 3 + i] + c * C[at + 6 + i];
    }
  }

  /** c = s + mu grad f*(z) - weight f*'''(z)[dz, hess f*(z)^-1 ds] / 2. */
  corrector(out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number): void {
    const { starts, geometry, scaling } = this;
    const [z, term, a, b] = this.work;
    for (let k = 0; k < starts.length; k++) {
      const row = starts[k];
      geometry.select(k);
      load3(z, this.z, 3 * k);
      geometry.dualShadow(term, z);
      for (let i = 0; i < 3; i++) out[row + i] = this.s[3 * k + i] - mu * term[i];
      if (weight === 0) continue;
      load3(a, dz, row);
      load3(b, ds, row);
      scaling.factor(z);
      scaling.solve(b);
      geometry.correction(term, z, a, b);
      for (let i = 0; i < 3; i++) out[row + i] += weight * term[i];
    }
  }

  maxStep(ds: Float64Array, dz: Float64Array, limit: number): number {
    const { starts, geometry } = this;
    let step = Math.min(limit, FAR);
    for (let k = 0; k < starts.length; k++) {
      geometry.select(k);
      step = stepToBoundary(geometry, "primal", this.s, 3 * k, ds, starts[k], step);
      step = stepToBoundary(geometry, "dual", this.z, 3 * k, dz, starts[k], step);
    }
    return step === FAR ? limit : step;
  }

  centrality(ds: Float64Array, dz: Float64Array, step: number): number {
    const { starts, geometry } = this;
    const [s, z, sShadow, zShadow] = this.work;
    let least = Infinity;
    for (let k = 0; k < starts.length; k++) {
      geometry.select(k);
      for (let i = 0; i < 3; i++) {
        s[i] = this.s[3 * k + i] + step * ds[starts[k] + i];
        z[i] = this.z[3 * k + i] + step * dz[starts[k] + i];
      }
      if (!this.isInterior(s, z)) return 0;
      geometry.primalShadow(sShadow, s);
      geometry.dualShadow(zShadow, z);
      least = Math.min(least, 3 / dot3(sShadow, zShadow));
    }
    return Math.max(least, 0);
  }

  project(out: Float64Array, v: Float64Array, d: number): void {
    const { starts, geometry, projection, factors } = this;
    const [point] = this.work;
    for (let k = 0; k < starts.length; k++) {
      geometry.select(k);
      load3(point, v, starts[k]);
      geometry.project(projection, point);
      for (let j = 0; j < 3; j++) {
        out[starts[k] + j] = projection.point[j];
        const root = Math.sqrt(polishWeight(projection.slopes[j], d));
        for (let i = 0; i < 3; i++) factors[9 * k + 3 * j + i] = root * projection.frame[j][i];
      }
    }
  }

  faces(v: Float64Array, side: ConeSide, threshold: number, visit: (face: Face) => void): void {
    const reader = new FaceReader(this.geometry, side, threshold);
    this.starts.forEach((start, k) => {
      this.geometry.select(k);
      const face = reader.read(v.slice(start, start + 3), start);
      if (face) visit(face);
    });
  }

  private isInterior(s: Vector3, z: Vector3): boolean {
    const { geometry } = this;
    return geometry.isInterior(s[0], s[1], s[2], "primal") && geometry.isInterior(z[0], z[1], z[2], "dual");
  }
}
