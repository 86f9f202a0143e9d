import type { Face } from "@sdproj/cones";
import type { Backend } from "@sdproj/linalg";
import { hull } from "./dimension.js";
import { offFaces, readFaces } from "./faces.js";
import type { Optimum } from "./identify.js";
import { nullity } from "./null-space.js";
import { primalSet } from "./restrict.js";
import { FLAT, ROUNDING } from "./tolerances.js";

/** Far out on an exponential or power cone the boundary is all but flat, so z hardly tells one ray from the next. */
export interface FlatFaces {
  /** The directions across such rays, if other equations hold the set in them. It then need not rest on the rays. */
  readonly tangents: readonly Face[];
  /** Otherwise, how far the rounding of z turns the rays. */
  readonly error: number;
}

export function flatFaces(optimum: Optimum, isPinned: Uint8Array, backend: Backend): FlatFaces {
  const { cones, v, point } = optimum;
  const curved = cones.filter((cone) => !cone.isSymmetric);
  const tangents: Face[] = [];
  if (curved.length === 0) return { tangents, error: 0 };
  const faces = readFaces(optimum, "primal", "exposed");
  const rays = faces.filter(({ basis, length }) => length === 3 && basis?.length === 3);
  // Undamped, H takes a change of z to that of s. With both of length 1, that is the ratio of their angles.
  const [unit, change, moves] = [0, 1, 2].map(() => new Float64Array(v.length));
  for (const { start, basis = [] } of rays) {
    const length = Math.hypot(point.z[start], point.z[start + 1], point.z[start + 2]);
    for (let k = 0; k < 3 && length > 0; k++) {
      unit[start + k] = basis[k] - point.z[start + k] / length;
      change[start + k] = 1 + k / Math.PI;
    }
  }
  for (const cone of curved) {
    cone.project(moves, unit, Number.EPSILON);
    cone.multiply(moves, change);
  }
  offFaces(rays, moves);
  let error = 0;
  for (const { start, length } of rays) {
    const size = Math.hypot(moves[start], moves[start + 1], moves[start + 2]);
    if (!(size > FLAT)) continue;
    error = Math.max(error, ROUNDING * size);
    const tangent = moves.slice(start, start + length).map((entry) => entry / size);
    tangents.push({
      start,
      length,
      basis: tangent,
      cone: { kind: "free", size: 1 },
      coordinates: new Float64Array(1),
    });
  }
  if (tangents.length === 0) return { tangents, error };
  const [narrow, wide] = [[], tangents].map((more) =>
    nullity(hull(primalSet(optimum, "solving", isPinned, more)), backend),
  );
  return narrow !== null && narrow === wide ? { tangents, error: 0 } : { tangents: [], error };
}
