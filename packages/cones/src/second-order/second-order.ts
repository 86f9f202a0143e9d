import type { Cone, ConeSide, Face, HessianPattern } from "../cone.js";
import { type Layout, polishWeight } from "../layout.js";
import { SymmetricCone } from "../symmetric.js";
import { SecondOrderOperator } from "./operator.js";

/** ||x|| for the cone's entries (t, x) that begin at `at`. */
function tailNorm(v: Float64Array, at: number, size: number): number {
  let sum = 0;
  for (let i = 1; i < size; i++) sum += v[at + i] * v[at + i];
  return Math.sqrt(sum);
}

/** sqrt(t^2 - ||x||^2), which is not positive outside the interior. */
function lorentzNorm(v: Float64Array, at: number, size: number): number {
  const radius = tailNorm(v, at, size);
  return Math.sqrt(v[at] - radius) * Math.sqrt(v[at] + radius);
}

/** The reciprocal of the longest step from v along d, read off after the boost that takes v to the cone's axis. */
function stepRate(
  v: Float64Array,
  at: number,
  norm: number,
  d: Float64Array,
  row: number,
  size: number,
): number {
  let head = v[at] * d[row];
  for (let i = 1; i < size; i++) head -= v[at + i] * d[row + i];
  head /= norm;
  const shift = (head + d[row]) / (v[at] + norm);
  let sum = 0;
  for (let i = 1; i < size; i++) {
    const entry = d[row + i] - shift * v[at + i];
    sum += entry * entry;
  }
  return (Math.sqrt(sum) - head) / norm;
}

/** The cones t >= ||x||, with the Nesterov-Todd scaling W z = W^-1 s = lambda and H = W^2. */
export class SecondOrderCone extends SymmetricCone implements Cone {
  readonly degree: number;
  readonly pattern: HessianPattern;
  private readonly H: SecondOrderOperator;
  private readonly s: Float64Array;
  private readonly z: Float64Array;
  private readonly lambda: Float64Array;
  /** The Lorentz norms of s and z. Their product is lambda's, squared. */
  private readonly sNorm: Float64Array;
  private readonly zNorm: Float64Array;
  private readonly scaledStep: Float64Array;

  constructor(private readonly layout: Layout) {
    super();
    const { starts, offsets } = layout;
    this.degree = starts.length;
    this.H = new SecondOrderOperator(layout);
    this.pattern = this.H.pattern;
    this.s = new Float64Array(offsets[this.degree]);
    this.z = new Float64Array(this.s.length);
    this.lambda = new Float64Array(this.s.length);
    this.sNorm = new Float64Array(this.degree);
    this.zNorm = new Float64Array(this.degree);
    this.scaledStep = new Float64Array(starts.reduce((most, _, k) => Math.max(most, this.size(k)), 0));
  }

  center(s: Float64Array, z: Float64Array): void {
    this.layout.starts.forEach((row, k) => {
      for (let i = 0; i < this.size(k); i++) s[row + i] = z[row + i] = i === 0 ? 1 : 0;
    });
  }

  margin(v: Float64Array): number {
    const margin = (least: number, row: number, k: number): number =>
      Math.min(least, v[row] - tailNorm(v, row, this.size(k)));
    return this.layout.starts.reduce(margin, Infinity);
  }

  scale(slacks: Float64Array, multipliers: Float64Array): boolean {
    const { s, z, lambda, H } = this;
    const { starts, offsets } = this.layout;
    for (let k = 0; k < starts.length; k++) {
      const at = offsets[k];
      const size = offsets[k + 1] - at;
      let product = 0;
      for (let i = 0; i < size; i++) {
        s[at + i] = slacks[starts[k] + i];
        z[at + i] = multipliers[starts[k] + i];
        product += s[at + i] * z[at + i];
      }
      const sNorm = lorentzNorm(s, at, size);
      const zNorm = lorentzNorm(z, at, size);
      if (!(sNorm > 0 && zNorm > 0)) return false;
      this.sNorm[k] = sNorm;
      this.zNorm[k] = zNorm;
      // On s and z scaled to Lorentz norm 1, whose product is at least 1, the scaling point is (s + J z) / 2 gamma.
      const gamma = Math.sqrt(0.5 + 0.5 * Math.max(product / (sNorm * zNorm), 1));
      const sHead = s[at] / sNorm + gamma;
      const zHead = z[at] / zNorm + gamma;
      const root = Math.sqrt(sNorm * zNorm);
      const share = root / (sHead + zHead);
      lambda[at] = root * gamma;
      for (let i = at + 1; i < at + size; i++) {
        const sUnit = s[i] / sNorm;
        const zUnit = z[i] / zNorm;
        lambda[i] = share * (zHead * sUnit + sHead * zUnit);
        H.axis[i] = sUnit - zUnit;
      }
      const length = tailNorm(H.axis, at, size);
      if (length > 0) for (let i = at + 1; i < at + size; i++) H.axis[i] /= length;
      const radius = length / (2 * gamma);
      const stretch = radius + Math.sqrt(1 + radius * radius);
      H.middle[k] = sNorm / zNorm;
      H.high[k] = H.middle[k] * stretch * stretch;
      H.low[k] = H.middle[k] / (stretch * stretch);
    }
    return true;
  }

  hessian(values: Float64Array): void {
    this.H.negated(values);
  }

  multiply(out: Float64Array, v: Float64Array): void {
    this.H.multiply(out, v);
  }

  /** c = s + W (lambda \ (weight (W^-1 ds) o (W dz) - mu e)), where o is the Jordan product and \ undoes it. */
  corrector(out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number): void {
    const { s, lambda, H, scaledStep: a } = this;
    const { starts, offsets } = this.layout;
    for (let k = 0; k < starts.length; k++) {
      const row = starts[k];
      const at = offsets[k];
      const size = offsets[k + 1] - at;
      const high = Math.sqrt(H.high[k]);
      const middle = Math.sqrt(H.middle[k]);
      const low = Math.sqrt(H.low[k]);
      let head = -mu;
      if (weight === 0) for (let i = 1; i < size; i++) a[i] = 0;
      else {
        H.apply(k, 1 / high, 1 / middle, 1 / low, a, 0, ds, row);
        H.apply(k, high, middle, low, out, row, dz, row);
        for (let i = 0; i < size; i++) head += weight * a[i] * out[row + i];
        for (let i = 1; i < size; i++) a[i] = weight * (a[0] * out[row + i] + out[row] * a[i]);
      }
      head *= lambda[at];
      for (let i = 1; i < size; i++) head -= lambda[at + i] * a[i];
      a[0] = head / (this.sNorm[k] * this.zNorm[k]);
      for (let i = 1; i < size; i++) a[i] = (a[i] - a[0] * lambda[at + i]) / lambda[at];
      H.apply(k, high, middle, low, out, row, a, 0);
      for (let i = 0; i < size; i++) out[row + i] += s[at + i];
    }
  }

  maxStep(ds: Float64Array, dz: Float64Array, limit: number): number {
    const { starts, offsets } = this.layout;
    let rate = 0;
    for (let k = 0; k < starts.length; k++) {
      const size = offsets[k + 1] - offsets[k];
      rate = Math.max(rate, stepRate(this.s, offsets[k], this.sNorm[k], ds, starts[k], size));
      rate = Math.max(rate, stepRate(this.z, offsets[k], this.zNorm[k], dz, starts[k], size));
    }
    return Math.min(limit, 1 / rate);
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
      H.high[k] = polishWeight(high, d);
      H.middle[k] = polishWeight(middle, d);
      H.low[k] = polishWeight(low, d);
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
