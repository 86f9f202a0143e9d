import type { Projection } from "./geometry.js";
import { isInPower } from "./power.kernel.js";
import { findRoot, type RisingFunction } from "./root.js";
import { cross3, set3, standardize3, unit3, type Vector3 } from "./vector3.js";

/** Beyond this t the smaller part of |z| is nothing, and up to it no product underflows. */
const REACH = 250;

/** The positive s with s (s - v) = product. */
function positivePart(v: number, product: number): number {
  const larger = 0.5 * (Math.abs(v) + Math.sqrt(v * v + 4 * product));
  return v > 0 ? larger : product / larger;
}

/** The Jacobian's last entry at (along, across, 0), where along > 0 >= across and `exponent` is along's. */
function slopeOnAxis(along: number, across: number, exponent: number): number {
  if (exponent === 0.5) return along / (along - 2 * across);
  return exponent > 0.5 ? 1 : 0;
}

/**
 * Hien's method. Let the projection (X, Y, Z) keep r = |Z| of |z| and drop l = |z| - r. Then X (X - x) = alpha r l
 * and Y (Y - y) = beta r l, which leaves the equation X^alpha Y^beta = r. Its unknown here is t = log(r / l),
 * so that both parts keep their relative precision.
 */
export class PowerProjector implements RisingFunction {
  slope = 0;
  private alpha = 0.5;
  private readonly v: Vector3 = new Float64Array(3);
  /** (X, Y, r) and l at the last t. */
  private readonly kept: Vector3 = new Float64Array(3);
  private dropped = 0;

  project(out: Projection, v: Vector3, alpha: number): void {
    const size = standardize3(this.v, v);
    const x = this.v[0];
    const y = this.v[1];
    const z = this.v[2];
    const beta = 1 - alpha;
    this.alpha = alpha;
    if (isInPower(x, y, z, alpha)) out.setDiagonal(v, 1, 1, 1);
    else if (isInPower(-x / alpha, -y / beta, z, alpha)) out.setDiagonal(v, 0, 0, 0);
    else if (z !== 0) this.onRay(out, findRoot(this, -REACH, REACH, 0), size);
    else if (x > 0) out.setDiagonal(v, 1, 0, slopeOnAxis(x, y, alpha));
    else if (y > 0) out.setDiagonal(v, 0, 1, slopeOnAxis(y, x, beta));
    else out.setDiagonal(v, 0, 0, 0);
  }

  /** log r - alpha log X - beta log Y. */
  evaluate(t: number): number {
    const { alpha, v } = this;
    const beta = 1 - alpha;
    const ratio = Math.exp(t);
    const l = Math.abs(v[2]) / (1 + ratio);
    const r = l * ratio;
    const X = positivePart(v[0], alpha * r * l);
    const Y = positivePart(v[1], beta * r * l);
    set3(this.kept, X, Y, r);
    this.dropped = l;
    const growth = alpha / (1 + (X * X) / (alpha * r * l)) + beta / (1 + (Y * Y) / (beta * r * l));
    this.slope = (1 - growth * (1 - ratio)) / (1 + ratio);
    return alpha * Math.log(r / X) + beta * Math.log(r / Y);
  }

  private onRay({ point, frame, slopes }: Projection, t: number, size: number): void {
    this.evaluate(t);
    const { alpha, kept, dropped: l } = this;
    const beta = 1 - alpha;
    const X = kept[0];
    const Y = kept[1];
    const r = kept[2];
    const sign = Math.sign(this.v[2]);
    set3(point, size * X, size * Y, size * sign * r);
    unit3(frame[0], X, Y, sign * r);
    unit3(frame[2], (-alpha * r) / X, (-beta * r) / Y, sign);
    cross3(frame[1], frame[0], frame[2]);
    const bend = frame[1][0] / X - frame[1][1] / Y;
    set3(slopes, 1, 1 / (1 + alpha * beta * r * l * bend * bend), 0);
  }
}
