import { addScaled, combine, HkmSystem, type Monitor, norm } from "@sdproj/ipm";
import { type Aim, type Answer, countedNorm, distance } from "../aim.js";
import type { FaceMap } from "../face/face-map.js";
import { follow } from "../follow/follow.js";
import { NtSystem } from "../follow/nt-system.js";
import { OrthogonalFactor } from "../follow/orthogonal-factor.js";
import { newIterate, type Path } from "../follow/path.js";
import { settle } from "../follow/settle.js";
import {
  centredPartner,
  innerSettings,
  isNearlyInside,
  ON_BOUNDARY,
  SETTLED,
  setInnerStart,
  settledError,
} from "./inner-path.js";
import { boundaryShift, dualDefect } from "./normal-cone.js";

/** Up to this many operations an iteration, the more accurate Newton system costs nothing worth saving. */
const CHEAP = 2e8;
/** How many times its own size a u with no weight may move before the ridge holds it back. */
const LEEWAY = 1e4;

/** The set {u : T - A*(u) psd}, with a point of its relative interior and the slack there. */
export interface DualSlice {
  readonly map: FaceMap;
  readonly T: Float64Array;
  /** How far T may be off, entry by entry. */
  readonly dataError: Float64Array;
  readonly centre: Float64Array;
  readonly slack: Float64Array;
  /** The norm of the y at u = 0, which errors in u are to be small beside. */
  readonly size: number;
}

export async function projectOnDualSlice(slice: DualSlice, aim: Aim, monitor: Monitor): Promise<Answer> {
  const { map, T, centre, size } = slice;
  const { space } = map;
  const reach = countedNorm(aim, centre, aim.target);
  if (reach === 0 || space.order === 0) return { value: aim.target, error: 0 };

  const slack = space.zeros();
  map.adjoint(slack, aim.target);
  combine(slack, 1, T, -1, slack);
  const leeway = ON_BOUNDARY * (size + countedNorm(aim, aim.target));
  if (isNearlyInside(space, slack, slice.slack, 0)) return { value: aim.target, error: 0 };
  if (isNearlyInside(space, slack, slice.slack, leeway / reach)) return { value: aim.target, error: leeway };
  addScaled(slack, -1, slice.slack);
  const gain = norm(slack) / reach;

  const answer = await byPath(slice, aim, { reach, gain }, monitor);
  return answer && answer.error < 2 * reach ? answer : { value: centre, error: 2 * reach };
}

/** The regularized path with no objective and the pull held constant. */
async function byPath(
  slice: DualSlice,
  aim: Aim,
  { reach, gain }: Record<"reach" | "gain", number>,
  monitor: Monitor,
): Promise<Answer | undefined> {
  const { map, T, centre, size } = slice;
  const { space } = map;
  const mu = distance(aim, centre) ** 2;
  const path: Path = { map, C: T, b: new Float64Array(map.rows), dual: aim };
  const start = newIterate(map);
  start.y.set(centre);
  setInnerStart(start.S, slice.slack, gain * reach);
  if (!centredPartner(space, start.X, start.S, mu)) return undefined;
  const system =
    OrthogonalFactor.cost(map) <= CHEAP ? new NtSystem(map) : new HkmSystem(map, { precise: true });
  const settings = {
    ...innerSettings("project y", mu),
    ridge: (LEEWAY * (size + norm(centre) + reach)) ** -2,
  };
  const answer = await settle(
    follow(path, system, start, monitor, settings),
    ({ limit, change }) => ({
      value: limit.y.slice(),
      error: countedNorm(aim, change.y) + dualDefect(map, T, aim, limit.y, limit.X, gain),
      shift: boundaryShift(aim, limit.y, limit.X, slice.dataError),
    }),
    ({ value, error }) => error <= SETTLED * size + settledError(aim, value),
  );
  return answer && { value: answer.value, error: answer.error + answer.shift };
}
