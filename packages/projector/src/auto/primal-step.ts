import { addScaled, clipToCone, combine, type Monitor, norm } from "@sdproj/ipm";
import { type Aim, type Answer, countedNorm, distance, weightRange } from "../aim.js";
import { projectOntoSlice } from "../correlation/semismooth-newton.js";
import type { SliceMap } from "../correlation/slice.js";
import type { FaceMap } from "../face/face-map.js";
import { follow } from "../follow/follow.js";
import { GramFactor } from "../follow/gram-factor.js";
import { NtSystem } from "../follow/nt-system.js";
import { AFFORDABLE, OrthogonalFactor } from "../follow/orthogonal-factor.js";
import { newIterate, type Path } from "../follow/path.js";
import type { RowFactor } from "../follow/row-factor.js";
import { settle } from "../follow/settle.js";
import { noteSteps } from "../steps.js";
import {
  centredPartner,
  FAR,
  GOOD_ENOUGH,
  inflations,
  innerSettings,
  isNearlyInside,
  ON_BOUNDARY,
  SETTLED,
  settledError,
} from "./inner-path.js";
import { boundaryShift, primalDefect } from "./normal-cone.js";

/** Above this many operations an iteration of the surest method, quicker ones are tried first. */
const COSTLY = 1e8;
/** A Gram matrix this much cheaper shows rows that are spread over many blocks, where the path beats Newton's method. */
const SPREAD = 0.2;
/** A distant target slows Newton's method but not the path, which takes over after this many steps if it can. */
const MOST_NEWTON_STEPS = 40;

/** The set {Z psd : A(Z) = b}, whose rows are nearly orthonormal, with a point of its relative interior. */
export interface PrimalSlice {
  readonly map: FaceMap;
  readonly b: Float64Array;
  /** How far b may be off, entry by entry. */
  readonly doubt: Float64Array;
  readonly centre: Float64Array;
}

export async function projectOnPrimalSlice(slice: PrimalSlice, aim: Aim, monitor: Monitor): Promise<Answer> {
  const { centre } = slice;
  let best: Answer = { value: centre, error: 2 * countedNorm(aim, centre, aim.target) };
  if (best.error === 0) return best;
  const direct = aim.weight.every((weight) => weight === aim.weight[0]) && ignoringCone(slice, aim);
  if (direct) return direct;
  for (const [tried, method] of methodsFor(slice, aim, monitor).entries()) {
    if (tried > 0) noteSteps(monitor, "nearest-retry");
    const answer = await method();
    if (answer && answer.error < best.error) best = answer;
    if (best.error <= GOOD_ENOUGH * settledError(aim, best.value) || monitor.stopped) break;
  }
  return best;
}

type Method = () => Promise<Answer | undefined>;

/** The methods worth trying, from the quickest to the surest. */
function methodsFor(slice: PrimalSlice, aim: Aim, monitor: Monitor): Method[] {
  const { map, centre } = slice;
  const starts = inflations(centre, countedNorm(aim, centre, aim.target));
  const paths = (Factor: new (map: FaceMap) => RowFactor): Method[] =>
    starts.map((inflation) => () => byPath(new Factor(map), inflation, slice, aim, monitor));
  const cost = OrthogonalFactor.cost(map);
  if (cost <= COSTLY) return paths(OrthogonalFactor);
  const both = [...paths(GramFactor), ...paths(OrthogonalFactor)];
  const gramCost = GramFactor.cost(map);
  const spread = gramCost < Math.min(SPREAD * cost, AFFORDABLE);
  if (spread || aim.weight.includes(0)) return both;
  const mostSteps = gramCost < AFFORDABLE ? MOST_NEWTON_STEPS : Number.POSITIVE_INFINITY;
  return [() => byNewton(mostSteps, slice, aim, monitor), ...both];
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
  factor: RowFactor,
  inflation: number,
  { map, b, doubt, centre }: PrimalSlice,
  aim: Aim,
  monitor: Monitor,
): Promise<Answer | undefined> {
  const { space } = map;
  const mu = distance(aim, centre) ** 2;
  const path: Path = { map, C: space.zeros(), b, primal: { ...aim, power: 0 } };
  const start = newIterate(map);
  start.X.set(centre);
  space.addIdentity(start.X, inflation);
  if (!centredPartner(space, start.S, start.X, mu)) return undefined;
  const answer = await settle(
    follow(path, new NtSystem(map, factor), start, monitor, innerSettings("project X", mu)),
    ({ limit, change }) => {
      const value = limit.X.slice();
      clipToCone(space, value);
      const error = countedNorm(aim, change.X) + primalDefect(map, b, aim, value, limit.y);
      return { value, error, shift: boundaryShift(aim, value, limit.y, doubt) };
    },
    ({ value, error }) => error <= settledError(aim, value),
  );
  return answer && { value: answer.value, error: answer.error + answer.shift };
}

/** The semismooth Newton method, which needs no dense matrix of rows. It works on sqrt(weight) Z. */
async function byNewton(
  mostSteps: number,
  { map, b, doubt }: PrimalSlice,
  aim: Aim,
  monitor: Monitor,
): Promise<Answer> {
  const { space, rows } = map;
  noteSteps(monitor, "semismooth-newton");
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
  const { X, y, error } = await projectOntoSlice({ map: scaled, b }, target, goal, monitor, mostSteps);
  const value = unscale(new Float64Array(X.length), X);
  const multipliers = y.map((multiplier) => least * multiplier);
  const defect = primalDefect(map, b, aim, value, multipliers);
  return { value, error: error + defect + boundaryShift(aim, value, multipliers, doubt) };
}
