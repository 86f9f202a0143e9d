import { addScaled, clipToCone, combine, type Monitor, norm } from "@sdproj/ipm";
import { type Aim, type Answer, countedNorm, distance, weightRange } from "../aim.js";
import { projectOntoSlice } from "../correlation/semismooth-newton.js";
import type { SliceMap } from "../correlation/slice.js";
import type { FaceMap } from "../face/face-map.js";
import { follow } from "../follow/follow.js";
import { NtSystem } from "../follow/nt-system.js";
import { newIterate, type Path } from "../follow/path.js";
import { settle } from "../follow/settle.js";
import {
  centredPartner,
  FAR,
  innerSettings,
  isNearlyInside,
  ON_BOUNDARY,
  SETTLED,
  settledError,
} from "./inner-path.js";
import { primalDefect } from "./normal-cone.js";

/** The path is the surer method, but above this many operations an iteration Newton's is tried first. */
const COSTLY = 1e8;
/** Newton's answer is taken when its error is within this many times that of a settled one. */
const GOOD_ENOUGH = 1e3;

/** The set {Z psd : A(Z) = b}, whose rows are nearly orthonormal, with a point of its relative interior. */
export interface PrimalSlice {
  readonly map: FaceMap;
  readonly b: Float64Array;
  readonly centre: Float64Array;
}

export async function projectOnPrimalSlice(slice: PrimalSlice, aim: Aim, monitor: Monitor): Promise<Answer> {
  const { map, centre } = slice;
  let best: Answer = { value: centre, error: 2 * countedNorm(aim, centre, aim.target) };
  if (best.error === 0) return best;
  const direct = aim.weight.every((weight) => weight === aim.weight[0]) && ignoringCone(slice, aim);
  if (direct) return direct;
  const keep = (answer?: Answer): void => {
    if (answer && answer.error < best.error) best = answer;
  };
  if (map.denseCost > COSTLY && aim.weight.every((weight) => weight > 0)) {
    keep(await byNewton(slice, aim, monitor));
    if (best.error <= GOOD_ENOUGH * settledError(aim, best.value)) return best;
  }
  keep(await byPath(slice, aim, monitor));
  return best;
}

/** Moves Z to the nearest point with A(Z) = b, and returns the size of the last of the few steps that takes. */
export function meetRows(map: FaceMap, Z: Float64Array, b: Float64Array): number {
  const [residual, step] = [new Float64Array(map.rows), new Float64Array(Z.length)];
  for (let round = 0; round < 3; round++) {
    map.apply(residual, Z);
    combine(residual, 1, b, -1, residual);
    map.adjoint(step, residual);
    addScaled(Z, 1, step);
  }
  return norm(step);
}

/** The nearest point of the affine set, if that lies in the cone. */
function ignoringCone({ map, b, centre }: PrimalSlice, aim: Aim): Answer | undefined {
  const value = aim.target.slice();
  const unmet = meetRows(map, value, b);
  const leeway = ON_BOUNDARY * norm(value);
  const share = leeway / countedNorm(aim, value, centre);
  if (!(unmet <= leeway && isNearlyInside(map.space, value, centre, share))) return undefined;
  const inside = isNearlyInside(map.space, value, centre, 0);
  clipToCone(map.space, value);
  return { value, error: inside ? unmet : unmet + leeway };
}

/** The regularized path with no objective and the pull held constant. */
async function byPath(
  { map, b, centre }: PrimalSlice,
  aim: Aim,
  monitor: Monitor,
): Promise<Answer | undefined> {
  const { space } = map;
  const mu = distance(aim, centre) ** 2;
  const path: Path = { map, C: space.zeros(), b, primal: { ...aim, power: 0 } };
  const start = newIterate(map);
  start.X.set(centre);
  if (!centredPartner(space, start.S, start.X, mu)) return undefined;
  return settle(
    follow(path, new NtSystem(map), start, monitor, innerSettings("project X", mu)),
    ({ limit, change }) => {
      const value = limit.X.slice();
      clipToCone(space, value);
      return { value, error: countedNorm(aim, change.X) + primalDefect(map, b, aim, value, limit.y) };
    },
    ({ value, error }) => error <= settledError(aim, value),
  );
}

/** The semismooth Newton method, which needs no dense matrix of rows. It works on sqrt(weight) Z. */
async function byNewton({ map, b }: PrimalSlice, aim: Aim, monitor: Monitor): Promise<Answer> {
  const { space, rows } = map;
  const { least } = weightRange(aim);
  const root = aim.weight.map((weight) => Math.sqrt(weight / least));
  const work = space.zeros();
  const unscale = (out: Float64Array, M: Float64Array): Float64Array => {
    for (let i = 0; i < out.length; i++) out[i] = M[i] / root[i];
    return out;
  };
  const scaled: SliceMap = {
    space,
    rows,
    apply: (out, M) => map.apply(out, unscale(work, M)),
    adjoint(out, y) {
      map.adjoint(out, y);
      unscale(out, out);
    },
    diagonal: (out) => out.fill(1),
  };
  const target = aim.target.map((value, i) => value * root[i]);
  const goal = SETTLED * Math.max(norm(b), FAR * norm(aim.target));
  const { X, y, error } = await projectOntoSlice({ map: scaled, b }, target, goal, monitor);
  const value = unscale(new Float64Array(X.length), X);
  const multipliers = y.map((multiplier) => least * multiplier);
  return { value, error: error + primalDefect(map, b, aim, value, multipliers) };
}
