import type { Workspace } from "@sdproj/linalg";
import type { Cone, ConeSide, Face, HessianPattern } from "../cone.js";
import { KERNELS, type Kernels } from "../kernel-module.js";
import { type Layout, polishWeight } from "../layout.js";
import { SymmetricCone } from "../symmetric.js";
import { SecondOrderOperator } from "./operator.js";
import { tailNorm } from "./second-order.kernel.js";

/** The cones t >= ||x||, with the Nesterov-Todd scaling W z = W^-1 s = lambda and H = W^2. */
export class SecondOrderCone extends SymmetricCone implements Cone {
  readonly degree: number;
  readonly pattern: HessianPattern;
  private readonly H: SecondOrderOperator;
  private readonly s: Float64Array;
  private readonly z: Float64Array;
  private readonly lambda: Float64Array;
  /** The Lorentz norms of s and z. Their product is lambda's, squared. */
  private readonly norms: Float64Array;
  private readonly scaledStep: Float64Array;
  private readonly kernels: Kernels;

  constructor(
    private readonly layout: Layout,
    space: Workspace,
  ) {
    super();
    const { starts, offsets } = layout;
    this.degree = starts.length;
    this.kernels = space.kernels(KERNELS);
    this.H = new SecondOrderOperator(layout, space);
    this.pattern = this.H.pattern;
    this.s = space.doubles(offsets[this.degree]);
    this.z = space.doubles(this.s.length);
    this.lambda = space.doubles(this.s.length);
    this.norms = space.doubles(2 * this.degree);
    this.scaledStep = space.doubles(this.s.length - this.degree + 1);
  }

  center(s: Float64Array, z: Float64Array): void {
    const { starts, offsets } = this.layout;
    for (const v of [s, z]) this.kernels.secondOrderCenter(this.degree, starts, offsets, v);
  }

  margin(v: Float64Array): number {
    return this.kernels.secondOrderMargin(this.degree, this.layout.starts, this.layout.offsets, v);
  }

  scale(slacks: Float64Array, multipliers: Float64Array): boolean {
    const {
      degree,
      layout: { starts, offsets },
      s,
      z,
      norms,
      lambda,
      H,
      kernels,
    } = this;
    return !!kernels.secondOrderScale(
      degree,
      starts,
      offsets,
      s,
      z,
      norms,
      lambda,
      H.axis,
      H.spectrum,
      slacks,
      multipliers,
    );
  }

  hessian(values: Float64Array): void {
    this.H.negated(values);
  }

  multiply(out: Float64Array, v: Float64Array): void {
    this.H.multiply(out, v);
  }

  corrector(out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number): void {
    const { degree, layout, s, norms, lambda, H, scaledStep } = this;
    // biome-ignore format: as in the kernel
    this.kernels.secondOrderCorrector(
      degree, layout.starts, layout.offsets, s, norms,
      lambda, H.axis, H.spectrum, scaledStep,
      out, ds, dz, mu, weight,
    );
  }

  maxStep(ds: Float64Array, dz: Float64Array, limit: number): number {
    const { degree, layout, s, z, norms } = this;
    return this.kernels.secondOrderStep(degree, layout.starts, layout.offsets, s, z, norms, ds, dz, limit);
  }

  project(out: Float64Array, v: Float64Array, d: number): void {
    const { H } = this;
    const { starts, offsets } = this.layout;
    for (let k = 0; k < starts.length; k++) {
      const row = starts[k];
      const size = this.size(k);
      const t = v[row];
      const radius = tailNorm(v, row, size);
      const high = t + radius > 0 ? 1 : 0;
      const low = t - radius > 0 ? 1 : 0;
      const middle = high === low ? high : (t + radius) / (2 * radius);
      out[row] = high === low ? high * t : middle * radius;
      for (let i = 1; i < size; i++) {
        H.axis[offsets[k] + i] = high === low ? 0 : v[row + i] / radius;
        out[row + i] = middle * v[row + i];
      }
      H.spectrum[3 * k] = polishWeight(high, d);
      H.spectrum[3 * k + 1] = polishWeight(middle, d);
      H.spectrum[3 * k + 2] = polishWeight(low, d);
    }
  }

  faces(v: Float64Array, side: ConeSide, threshold: number, visit: (face: Face) => void): void {
    const sign = side === "primal" ? 1 : -1;
    this.layout.starts.forEach((start, k) => {
      const length = this.size(k);
      const t = sign * v[start];
      const radius = tailNorm(v, start, length);
      if (!(t + radius > threshold)) return;
      const point = v.subarray(start, start + length).map((entry) => sign * entry);
      const height = Math.max(t + radius, 0) / 2;
      const toBoundary = (head: number): Float64Array =>
        point.map((entry, i) => (i === 0 || head === 0 ? head : (head * entry) / radius));
      if (t - radius > threshold) {
        const coordinates = t >= radius ? point : toBoundary(height);
        visit({ start, length, cone: { kind: "second_order", size: length }, coordinates });
      } else {
        const coordinates = Float64Array.of(Math.SQRT2 * height);
        visit({
          start,
          length,
          cone: { kind: "nonnegative", size: 1 },
          basis: toBoundary(Math.SQRT1_2),
          coordinates,
        });
      }
    });
  }

  private size(k: number): number {
    return this.layout.offsets[k + 1] - this.layout.offsets[k];
  }
}
