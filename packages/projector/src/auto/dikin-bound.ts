import { dot, type Iterate, norm, setScaled, symmetrize, withArena } from "@sdproj/ipm";
import type { Point } from "@sdproj/model";
import { countedNorm, flatten, relativeError, requestedSides, type Side, sideOf } from "../aim.js";
import { Face } from "../face/face.js";
import { FaceMap } from "../face/face-map.js";
import { Rows } from "../face/rows.js";
import { NtSystem } from "../follow/nt-system.js";
import { newIterate } from "../follow/path.js";
import type { Job } from "../job.js";
import { type Findings, isAccurate, isSolved, measured, type Opinion } from "../report.js";

/** Power iterations. From a start of no special kind, these find the longest axis to within a few percent. */
const ITERATIONS = 8;
/** The linear residuals still move the point, by up to this many times the way to the extrapolated end. */
const DRIFT_FACTOR = 10;

/** A point on the central path, and the path's end as extrapolated from it. */
export interface CentralPoint {
  readonly point: Point;
  readonly limit: Point;
}

/**
 * Every optimal X* has trace(X^-1 X*) = <X*, S> / mu, so it lies in that multiple of Dikin's ellipsoid about X. Where
 * this is small, X is near the projection of any target, whatever the ranks. The same holds for y.
 * Returns nothing unless that settles every side.
 */
export function dikinBound(job: Job, { point, limit }: CentralPoint): Opinion | undefined {
  const { problem, backend, options } = job;
  const [X, S] = [flatten(point.X), flatten(point.S)];
  const candidate = measured(job, X, point.y);
  if (!isSolved(job, candidate)) return undefined;
  return withArena(backend, (arena) => {
    const rows = new Rows(problem, backend, arena);
    const map = new FaceMap(rows, Face.whole(rows.space, arena));
    const system = new NtSystem(map);
    if (!system.factor(X, S)) return undefined;
    const { order } = rows.space;
    const mu = dot(X, S) / order;
    const traces = { primal: dot(flatten(limit.X), S) / mu, dual: dot(X, flatten(limit.S)) / mu };
    const findings: Findings = {};
    for (const side of requestedSides(options)) {
      const [aim, value] = [job.aim(side), sideOf(point, side)];
      const axis = Math.sqrt(mu * largestResponse(system, map, side));
      const drift = countedNorm(aim, value, sideOf(limit, side));
      const error = (Math.abs(traces[side]) + Math.sqrt(order)) * axis + DRIFT_FACTOR * drift;
      findings[side] = { errorEstimate: relativeError(aim, { value, error }) };
      if (!isAccurate(job, findings[side])) return undefined;
    }
    return { point: candidate, findings };
  });
}

/** The norm of the map from a change of C to that of X, or from one of b to that of y. */
function largestResponse(system: NtSystem, map: FaceMap, side: Side): number {
  const [change, response]: Iterate[] = [newIterate(map), newIterate(map)];
  const part = side === "primal" ? "X" : "y";
  response[part].set(response[part].map((_, i) => Math.sin((i + 1) ** 2)));
  symmetrize(map.space, response.X);
  for (let k = 0; k < ITERATIONS; k++) {
    setScaled(change[part], 1 / norm(response[part]), response[part]);
    system.solve(response, { identity: 0, product: 0, pairs: [], dual: change.X, primal: change.y });
  }
  return norm(response[part]);
}
