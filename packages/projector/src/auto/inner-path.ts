import { type BlockSpace, choleskyBlocks, invertFactored, norm, setScaled } from "@sdproj/ipm";
import { type Aim, countedNorm } from "../aim.js";
import type { FollowSettings } from "../follow/follow.js";

/** An answer inside a face is final at this error, relative to its size, or to this share of the target's. */
export const SETTLED = 1e-11;
export const FAR = 1e-3;
/** A point this little outside the set, relative to its size, is a boundary point with rounding in it. */
export const ON_BOUNDARY = 1e-10;

/** A centre this many times the size of the least point of its affine set is far out along an unbounded set. */
const FAR_OUT = 30;

/** 1 for a centre that is not far out, and the less the farther out it is. */
export function nearnessOf(centre: Float64Array, least: Float64Array): number {
  return Math.min(1, (FAR_OUT * (1 + norm(least))) / norm(centre));
}

export function settledError(aim: Aim, value: Float64Array): number {
  return SETTLED * Math.max(countedNorm(aim, value), FAR * countedNorm(aim, aim.target));
}

/**
 * Where a path inside a set starts. The centre's shape suits however the set is scaled, but the path is slow to
 * outgrow it, as it must to reach a distant part of an unbounded set. So for a distant target it is enlarged.
 */
export function setInnerStart(out: Float64Array, centre: Float64Array, toTarget: number): void {
  const ratio = toTarget / norm(centre);
  setScaled(out, ratio > FAR_OUT ? ratio : 1, centre);
}

/** How to follow a path inside a face from `mu`, which is about the squared distance to the target. */
export function innerSettings(phase: string, mu: number): FollowSettings {
  return { phase, order: 6, settleAt: 1e-4 * mu, floor: 1e-36 * mu };
}

/** Whether M is positive definite once it has moved this share of the way to `interior`. */
export function isNearlyInside(
  space: BlockSpace,
  M: Float64Array,
  interior: Float64Array,
  share: number,
): boolean {
  const moved = M.map((value, i) => value + Math.min(share, 1) * (interior[i] - value));
  return choleskyBlocks(space, moved, moved);
}

/**
 * out = mu M^-1, which puts the pair exactly on the path of some nearby data, however the face is scaled.
 * Returns false when M is not positive definite.
 */
export function centredPartner(space: BlockSpace, out: Float64Array, M: Float64Array, mu: number): boolean {
  if (!choleskyBlocks(space, out, M)) return false;
  invertFactored(space, out, out.slice());
  setScaled(out, mu, out);
  return true;
}
