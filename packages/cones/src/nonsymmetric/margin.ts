import type { ConeSide } from "../cone.js";
import type { Geometry } from "./geometry.js";
import { dot3, largest3, type Vector3 } from "./vector3.js";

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
