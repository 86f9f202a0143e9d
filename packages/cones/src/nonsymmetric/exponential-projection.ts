import { isInExponential } from "./exponential.kernel.js";
import type { Projection } from "./geometry.js";
import { findRoot, type RisingFunction } from "./root.js";
import { cross3, dot3, set3, standardize3, unit3, type Vector3 } from "./vector3.js";

/** exp(-t) underflows from here on, so the root is no further than this beyond an end of its interval. */
const REACH = 800;

/**
 * Friberg's method. A point in neither the cone nor its polar is a (t, 1, e^t) + b (1, 1 - t, -e^-t) with a, b > 0.
 * Its first two entries give a and b for each t, and the third leaves one equation in t.
 */
export class ExponentialProjector implements RisingFunction {
  slope = 0;
  private readonly v: Vector3 = new Float64Array(3);

  project(out: Projection, v: Vector3): void {
    const size = standardize3(this.v, v);
    const x = this.v[0];
    const y = this.v[1];
    const z = this.v[2];
    if (x <= 0 && y <= 0) out.setDiagonal(v, x < 0 ? 1 : 0, 0, z > 0 ? 1 : 0);
    else if (isInExponential(x, y, z)) out.setDiagonal(v, 1, 1, 1);
    else if (isInExponential(y - x, x, -z)) out.setDiagonal(v, 0, 0, 0);
    else {
      const low = x > 0 ? 1 - y / x : -Infinity;
      const high = y > 0 ? x / y : Infinity;
      const start = Math.min(Math.max(0, low), high);
      const reach = Math.abs(start) + REACH;
      this.onRay(
        out,
        findRoot(this, Math.max(low, start - reach), Math.min(high, start + reach), start),
        size,
      );
    }
  }

  /** a e^t - b e^-t - z, times (t^2 - t + 1) e^-|t| so that nothing overflows. */
  evaluate(t: number): number {
    const x = this.v[0];
    const y = this.v[1];
    const z = this.v[2];
    const a = (t - 1) * x + y;
    const b = x - t * y;
    const quadratic = t * t - t + 1;
    const e = Math.exp(-Math.abs(t));
    if (t >= 0) {
      this.slope = x + e * (e * (y + 2 * b) + z * (quadratic - 2 * t + 1));
      return a - e * (e * b + z * quadratic);
    }
    this.slope = y + e * (e * (x + 2 * a) - z * (quadratic + 2 * t - 1));
    return e * (e * a - z * quadratic) - b;
  }

  /** The lengths come from inner products with unit vectors, since a e^t and b e^-t may have lost every digit. */
  private onRay({ point, frame, slopes }: Projection, t: number, size: number): void {
    const ray = frame[0];
    const tangent = frame[1];
    const normal = frame[2];
    const up = Math.exp(Math.min(t, 0));
    const down = Math.exp(Math.min(-t, 0));
    unit3(ray, t * down, down, up);
    unit3(normal, up, (1 - t) * up, -down);
    cross3(tangent, ray, normal);
    const length = Math.max(dot3(ray, this.v), 0);
    set3(point, size * length * ray[0], size * length * ray[1], size * length * ray[2]);
    // The multiplier times the boundary's Hessian is (b / a) r r', with r = (1, -t, 0).
    const a = length * ray[1];
    const b = Math.max(dot3(normal, this.v), 0) * normal[0];
    const bend = tangent[0] - t * tangent[1];
    set3(slopes, 1, a > 0 ? a / (a + b * bend * bend) : 0, 0);
  }
}
