import type { ConeSide } from "../cone.js";
import type { Geometry } from "./geometry.js";
import { dot3, largest3, type Vector3 } from "./vector3.js";

/** A step is found to this relative precision. A cone is searched only if it shortens the step so far, which is rare. */
const STEP_PRECISION = 1e-10;

/** The longest step up to the finite `limit` that keeps the interior point v[at...] + step d[row...] inside. */
export function stepToBoundary(
  geometry: Geometry,
  side: ConeSide,
  v: Float64Array,
  at: number,
  d: Float64Array,
  row: number,
  limit: number,
): number {
  let low = 0;
  let high = limit;
  let t = limit;
  do {
    if (geometry.isInterior(v[at] + t * d[row], v[at + 1] + t * d[row + 1], v[at + 2] + t * d[row + 2], side))
      low = t;
    else high = t;
    t = 0.5 * (low + high);
  } while (high - low > STEP_PRECISION * high && t > low && t < high);
  return low;
}

function isAbove(geometry: Geometry, side: ConeSide, v: Vector3, t: number): boolean {
  const c = geometry.center;
  return geometry.isInterior(v[0] - t * c[0], v[1] - t * c[1], v[2] - t * c[2], side);
}

/** The largest t up to `limit` for which v - t c is in the cone, c being the center. */
export function marginUpTo(geometry: Geometry, side: ConeSide, v: Vector3, limit: number): number {
  const size = largest3(v);
  if (!(size > 0 && size < Infinity)) return size === 0 ? Math.min(0, limit) : Number.NaN;
  // c lies in both cones, and c'c = 3.
  let high = Math.min(limit, dot3(v, geometry.center) / 3);
  if (Number.isNaN(high) || isAbove(geometry, side, v, high)) return high;
  let width = size;
  while (width < Infinity && !isAbove(geometry, side, v, high - width)) width *= 2;
  for (let i = 0; i < 53; i++) {
    width /= 2;
    if (!isAbove(geometry, side, v, high - width)) high -= width;
  }
  return high - width;
}
