import type { Workspace } from "@sdproj/linalg";
import type { Cone, ConeSide, Face, HessianPattern } from "../cone.js";
import { KERNELS, type Kernels } from "../kernel-module.js";
import { type Layout, NO_EXTRA_ROWS, polishWeight } from "../layout.js";
import { FaceReader } from "./faces.js";
import { type Geometry, Projection } from "./geometry.js";
import { marginUpTo } from "./margin.js";
import { WORK_LENGTH } from "./scaling.kernel.js";
import { load3, type Vector3 } from "./vector3.js";

/** Stands in for a step without a limit, which bisection cannot start from. */
const FAR = 1e30;

/** Cones of three entries that are not self-scaled. Each has a dense block H = C C'. */
export class NonsymmetricCone implements Cone {
  readonly degree: number;
  readonly isSymmetric = false;
  readonly pattern: HessianPattern;
  private readonly starts: Int32Array;
  /** Each cone's barrier, as barrier.kernel.ts names it. */
  private readonly alphas: Float64Array;
  private readonly s: Float64Array;
  private readonly z: Float64Array;
  /** Each cone's C, and the Cholesky factor of its dual barrier's Hessian. Both are column-major. */
  private readonly C: Float64Array;
  private readonly L: Float64Array;
  private readonly work: Float64Array;
  private readonly kernels: Kernels;
  private readonly projection = new Projection();
  private readonly point: Vector3 = new Float64Array(3);

  constructor(
    { starts }: Layout,
    space: Workspace,
    private readonly geometry: Geometry,
  ) {
    const count = starts.length;
    this.starts = starts;
    this.degree = 3 * count;
    this.kernels = space.kernels(KERNELS);
    this.pattern = {
      rows: space.integers(6 * count),
      columns: space.integers(6 * count),
      extraSigns: NO_EXTRA_ROWS,
    };
    this.kernels.listTriangles(count, starts, 3, this.pattern.rows, this.pattern.columns);
    this.alphas = geometry.alphas ? space.inputDoubles(geometry.alphas) : space.doubles(count);
    this.s = space.doubles(3 * count);
    this.z = space.doubles(3 * count);
    this.C = space.doubles(9 * count);
    this.L = space.doubles(9 * count);
    this.work = space.doubles(WORK_LENGTH);
  }

  center(s: Float64Array, z: Float64Array): void {
    const { starts, geometry } = this;
    for (let k = 0; k < starts.length; k++) {
      geometry.select(k);
      for (let i = 0; i < 3; i++) s[starts[k] + i] = z[starts[k] + i] = geometry.center[i];
    }
  }

  margin(v: Float64Array, side: ConeSide): number {
    const { point } = this;
    return this.starts.reduce((least, row, k) => {
      this.geometry.select(k);
      load3(point, v, row);
      return marginUpTo(this.geometry, side, point, least);
    }, Infinity);
  }

  scale(slacks: Float64Array, multipliers: Float64Array, mu: number, dualOnly: boolean): boolean {
    const { starts, alphas, s, z, L, C, work, kernels } = this;
    return !!kernels.nonsymmetricScale(
      starts.length,
      starts,
      alphas,
      s,
      z,
      L,
      C,
      work,
      slacks,
      multipliers,
      mu,
      dualOnly,
    );
  }

  hessian(values: Float64Array): void {
    this.kernels.nonsymmetricHessian(this.starts.length, this.C, values);
  }

  multiply(out: Float64Array, v: Float64Array): void {
    this.kernels.nonsymmetricMultiply(this.starts.length, this.starts, this.C, out, v);
  }

  corrector(out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number): void {
    const { starts, alphas, s, z, L, work, kernels } = this;
    kernels.nonsymmetricCorrector(starts.length, starts, alphas, s, z, L, work, out, ds, dz, mu, weight);
  }

  maxStep(ds: Float64Array, dz: Float64Array, limit: number): number {
    const { starts, alphas, s, z, kernels } = this;
    const primal = kernels.nonsymmetricStep(
      starts.length,
      starts,
      alphas,
      false,
      s,
      ds,
      Math.min(limit, FAR),
    );
    const step = kernels.nonsymmetricStep(starts.length, starts, alphas, true, z, dz, primal);
    return step === FAR ? limit : step;
  }

  centrality(ds: Float64Array, dz: Float64Array, step: number): number {
    const { starts, alphas, s, z, work, kernels } = this;
    return kernels.nonsymmetricCentrality(starts.length, starts, alphas, s, z, work, ds, dz, step);
  }

  project(out: Float64Array, v: Float64Array, d: number): void {
    const { starts, geometry, projection, point, C } = this;
    for (let k = 0; k < starts.length; k++) {
      geometry.select(k);
      load3(point, v, starts[k]);
      geometry.project(projection, point);
      for (let j = 0; j < 3; j++) {
        out[starts[k] + j] = projection.point[j];
        const root = Math.sqrt(polishWeight(projection.slopes[j], d));
        for (let i = 0; i < 3; i++) C[9 * k + 3 * j + i] = root * projection.frame[j][i];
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
}
