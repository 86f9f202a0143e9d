import type { ConeSpec } from "@sdproj/model";
import type { ConeSide } from "../cone.js";
import { ExponentialProjector, isInExponential } from "./exponential-projection.js";
import { type Geometry, type Projection, ROOT_COLUMNS } from "./geometry.js";
import { LAST_NEWTON_STEP } from "./root.js";
import { dot3, set3, type Vector3 } from "./vector3.js";

/** The edges of each side's flat face. */
const EDGES = {
  primal: [Float64Array.of(-1, 0, 0), Float64Array.of(0, 0, 1)],
  dual: [Float64Array.of(0, 1, 0), Float64Array.of(0, 0, 1)],
};

function edgesAbove(v: Vector3, side: ConeSide, threshold: number): Vector3[] {
  return EDGES[side].filter((edge) => (side === "primal" ? 1 : -1) * dot3(edge, v) > threshold);
}

/**
 * The cone y log(z / y) >= x. Its dual holds (u, v, w) with psi = v - u - u log(-w / u) >= 0, and has the barrier
 * f* = -log psi - log(-u) - log w. The Hessian of psi is u r r', with r = (1 / u, 0, -1 / w).
 */
export class ExponentialGeometry implements Geometry {
  readonly center = Float64Array.of(-1.051383943750229, 0.5564096186043385, 1.2589678864644602);
  private readonly projector = new ExponentialProjector();

  select(): void {}

  spec(): ConeSpec {
    return { kind: "exponential" };
  }

  isInterior(x: number, y: number, z: number, side: ConeSide): boolean {
    return side === "primal" ? isInExponential(x, y, z) : isInExponential(x - y, -x, z);
  }

  dualShadow(out: Vector3, z: Vector3): void {
    const u = z[0];
    const log = Math.log(-z[2] / u);
    const psi = z[1] - u - u * log;
    set3(out, 1 / u - log / psi, 1 / psi, (1 - u / psi) / z[2]);
  }

  /** With t = -1 / (u y), dualShadow(out) = s comes to t + log(1 + t) = log(z / y) - x / y. */
  primalShadow(out: Vector3, s: Vector3): void {
    const y = s[1];
    const log = Math.log(s[2] / y);
    const gap = (y * log - s[0]) / y;
    // The left side is concave, so Newton's method rises from this lower bound to the root.
    let t = gap < 2 ? gap / 2 : gap - Math.log1p(gap);
    for (let step = Infinity; step > LAST_NEWTON_STEP * t; t += step) {
      step = ((gap - t - Math.log1p(t)) * (1 + t)) / (2 + t);
    }
    const u = -1 / (t * y);
    set3(out, u, 1 / y + u * (1 + Math.log1p(t) - log), (1 + 1 / t) / s[2]);
  }

  hessianRoot(B: Float64Array, z: Vector3): void {
    const u = z[0];
    const w = z[2];
    const log = Math.log(-w / u);
    const psi = z[1] - u - u * log;
    const curvature = Math.sqrt(-u / psi);
    B[0] = -log / psi;
    B[1] = curvature / u;
    B[2] = 1 / u;
    B[ROOT_COLUMNS] = 1 / psi;
    B[2 * ROOT_COLUMNS] = -u / (w * psi);
    B[2 * ROOT_COLUMNS + 1] = -curvature / w;
    B[2 * ROOT_COLUMNS + 3] = 1 / w;
  }

  correction(out: Vector3, z: Vector3, a: Vector3, b: Vector3): void {
    const u = z[0];
    const w = z[2];
    const log = Math.log(-w / u);
    const psi = z[1] - u - u * log;
    // The relative changes of u, w and psi along a and b.
    const au = a[0] / u;
    const aw = a[2] / w;
    const bu = b[0] / u;
    const bw = b[2] / w;
    const aPsi = (a[1] - log * a[0] - u * aw) / psi;
    const bPsi = (b[1] - log * b[0] - u * bw) / psi;
    const ar = au - aw;
    const br = bu - bw;
    const half = u / (2 * psi);
    const alongGradient = (aPsi * bPsi - half * ar * br) / psi;
    const alongR = aPsi * br + bPsi * ar;
    out[0] = (au * bu + half * (ar * br - au * br - bu * ar - alongR)) / u - log * alongGradient;
    out[1] = alongGradient;
    out[2] = (aw * bw + half * (aw * br + bw * ar + alongR) - u * alongGradient) / w;
  }

  project(out: Projection, v: Vector3): void {
    this.projector.project(out, v);
  }

  dualBasis(): Float64Array {
    return Float64Array.of(0, -1, 0, -1, -1, 0, 0, 0, 1);
  }

  dualCoordinates(z: Vector3): Vector3 {
    return Float64Array.of(z[0] - z[1], -z[0], z[2]);
  }

  /** Where x and y are not positive, s = (x, 0, max(z, 0)): both sides lie on their flat faces. */
  axisFace(v: Vector3, side: ConeSide, threshold: number): readonly Vector3[] | "whole" | undefined {
    if (Math.max(v[0], v[1]) > Math.abs(threshold)) return undefined;
    const other = side === "primal" ? "dual" : "primal";
    if (threshold < 0 && edgesAbove(v, other, -threshold).length === 0) return "whole";
    return edgesAbove(v, side, threshold);
  }
}
