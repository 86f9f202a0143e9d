import type { ConeSpec } from "@sdproj/model";
import type { ConeSide } from "../cone.js";
import { type Geometry, type Projection, ROOT_COLUMNS } from "./geometry.js";
import { geometricMean, isInPower, PowerProjector } from "./power-projection.js";
import { LAST_NEWTON_STEP } from "./root.js";
import { dot3, set3, type Vector3 } from "./vector3.js";

const AXES = [Float64Array.of(1, 0, 0), Float64Array.of(0, 1, 0)];
/** With x^alpha y^beta this many times |z|, the gradient's third entry is zero to rounding. */
const ON_AXIS = 1e50;

/**
 * The cone x^alpha y^beta >= |z|, where beta = 1 - alpha. Its dual holds (u, v, w) with p >= |w|, where
 * p = (u / alpha)^alpha (v / beta)^beta, and has the barrier f* = -log(p - w) - log(p + w) - beta log u - alpha log v.
 * The Hessian of p is -alpha beta p r r', with r = (1 / u, -1 / v, 0).
 */
export class PowerGeometry implements Geometry {
  readonly center: Vector3 = new Float64Array(3);
  private alpha = 0.5;
  private beta = 0.5;
  private readonly projector = new PowerProjector();
  private readonly alphas: Float64Array;

  constructor(specs: readonly { readonly alpha: number }[]) {
    this.alphas = Float64Array.from(specs, ({ alpha }) => alpha);
  }

  select(k: number): void {
    this.alpha = this.alphas[k];
    this.beta = 1 - this.alpha;
    set3(this.center, Math.sqrt(1 + this.alpha), Math.sqrt(1 + this.beta), 0);
  }

  spec(): ConeSpec {
    return { kind: "power", alpha: this.alpha };
  }

  isInterior(x: number, y: number, z: number, side: ConeSide): boolean {
    const { alpha, beta } = this;
    return side === "primal" ? isInPower(x, y, z, alpha) : isInPower(x / alpha, y / beta, z, alpha);
  }

  dualShadow(out: Vector3, z: Vector3): void {
    const { alpha, beta } = this;
    const p = this.mean(z);
    const below = 1 / (p - z[2]);
    const above = 1 / (p + z[2]);
    const sum = p * (below + above);
    set3(out, (alpha * sum + beta) / z[0], (beta * sum + alpha) / z[1], -2 * z[2] * below * above);
  }

  /**
   * With t = -1 / (w z) and R = x^alpha y^beta / |z|, dualShadow(out) = s comes to
   * alpha log(1 + t + t / alpha) + beta log(1 + t + t / beta) - log(1 + 2 t) / 2 = log R.
   */
  primalShadow(out: Vector3, s: Vector3): void {
    const { alpha, beta } = this;
    const height = Math.abs(s[2]);
    const excess = (geometricMean(s[0], s[1], alpha) - height) / height;
    if (excess > ON_AXIS) {
      set3(out, (1 + alpha) / s[0], (1 + beta) / s[1], 0);
      return;
    }
    // The left side is concave, and largest for alpha = 1/2. Newton's method rises from that case's root.
    const R = 1 + excess;
    const root = R * Math.sqrt(R * R + 3);
    let t = R * R < 3 ? (excess * (R + 1)) / (3 - R * R + root) : (R * R - 3 + root) / 9;
    const goal = Math.log1p(excess);
    const a = 1 + 1 / alpha;
    const b = 1 + 1 / beta;
    for (let step = Infinity; step > LAST_NEWTON_STEP * t; t += step) {
      const value = alpha * Math.log1p(a * t) + beta * Math.log1p(b * t) - 0.5 * Math.log1p(2 * t);
      step = (goal - value) / ((1 + alpha) / (1 + a * t) + (1 + beta) / (1 + b * t) - 1 / (1 + 2 * t));
    }
    set3(out, (1 + alpha + alpha / t) / s[0], (1 + beta + beta / t) / s[1], -1 / (t * s[2]));
  }

  hessianRoot(B: Float64Array, z: Vector3): void {
    const { alpha, beta } = this;
    const p = this.mean(z);
    const below = p / (p - z[2]);
    const above = p / (p + z[2]);
    const curvature = Math.sqrt(alpha * beta * (below + above));
    B[0] = (alpha * below) / z[0];
    B[1] = (alpha * above) / z[0];
    B[2] = curvature / z[0];
    B[3] = Math.sqrt(beta) / z[0];
    B[ROOT_COLUMNS] = (beta * below) / z[1];
    B[ROOT_COLUMNS + 1] = (beta * above) / z[1];
    B[ROOT_COLUMNS + 2] = -curvature / z[1];
    B[ROOT_COLUMNS + 4] = Math.sqrt(alpha) / z[1];
    B[2 * ROOT_COLUMNS] = -below / p;
    B[2 * ROOT_COLUMNS + 1] = above / p;
  }

  correction(out: Vector3, z: Vector3, a: Vector3, b: Vector3): void {
    const { alpha, beta } = this;
    const p = this.mean(z);
    // The relative changes of u and v along a and b. The first two entries of out are scaled likewise until the end.
    const au = a[0] / z[0];
    const av = a[1] / z[1];
    const bu = b[0] / z[0];
    const bv = b[1] / z[1];
    const ar = au - av;
    const br = bu - bv;
    set3(out, beta * au * bu, alpha * av * bv, 0);
    for (let sign = -1; sign <= 1; sign += 2) {
      const psi = p + sign * z[2];
      const aPsi = (p * (alpha * au + beta * av) + sign * a[2]) / psi;
      const bPsi = (p * (alpha * bu + beta * bv) + sign * b[2]) / psi;
      const half = (-alpha * beta * p) / (2 * psi);
      const alongGradient = (aPsi * bPsi - half * ar * br) / psi;
      const alongR = aPsi * br + bPsi * ar;
      out[0] += half * (alpha * ar * br - au * br - bu * ar - alongR) + alpha * p * alongGradient;
      out[1] += half * (beta * ar * br + av * br + bv * ar + alongR) + beta * p * alongGradient;
      out[2] += sign * alongGradient;
    }
    out[0] /= z[0];
    out[1] /= z[1];
  }

  project(out: Projection, v: Vector3): void {
    this.projector.project(out, v, this.alpha);
  }

  dualBasis(): Float64Array {
    return Float64Array.of(this.alpha, 0, 0, 0, this.beta, 0, 0, 0, 1);
  }

  dualCoordinates(z: Vector3): Vector3 {
    return Float64Array.of(z[0] / this.alpha, z[1] / this.beta, z[2]);
  }

  /** Where z = 0, s = (max(x, 0), max(y, 0), 0). Each axis is a face, and no smaller face than the cone holds both. */
  axisFace(v: Vector3, side: ConeSide, threshold: number): readonly Vector3[] | "whole" | undefined {
    if (Math.abs(v[2]) > Math.abs(threshold)) return undefined;
    const axes = AXES.filter((axis) => (side === "primal" ? 1 : -1) * dot3(axis, v) > threshold);
    return axes.length === 2 ? "whole" : axes;
  }

  private mean(z: Vector3): number {
    return geometricMean(z[0] / this.alpha, z[1] / this.beta, this.alpha);
  }
}
