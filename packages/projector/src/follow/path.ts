import { addScaled, type BlockSpace, type ConstraintMap, type Iterate, type NewtonSystem } from "@sdproj/ipm";
import type { Point } from "@sdproj/model";
import type { Aim } from "../aim.js";

/** A pull toward the target, whose strength at a point of the path is weight * mu^power, entry by entry. */
export interface Pull extends Aim {
  readonly power: number;
}

/**
 * The path  XS = mu I,  A*(y) + S - C = ex (X - Q),  A(X) - b = -ey (y - q),
 * where `primal` gives ex and Q, and `dual` gives ey and q. With neither, it is the central path.
 */
export interface Path {
  readonly map: ConstraintMap;
  readonly C: Float64Array;
  readonly b: Float64Array;
  readonly primal?: Pull;
  readonly dual?: Pull;
}

/** A Newton system for a path. One that ignores `ex` suits only paths with no pull on X. */
export interface PullSystem extends NewtonSystem {
  factor(X: Float64Array, S: Float64Array, ey?: Float64Array, ex?: Float64Array): boolean;
}

export const PARTS = ["X", "y", "S"] as const;

export function newIterate({ space, rows }: ConstraintMap): Iterate {
  return { X: space.zeros(), y: space.arena.doubles(rows), S: space.zeros() };
}

export function copyIterate(out: Iterate, from: Iterate): Iterate {
  out.X.set(from.X);
  out.y.set(from.y);
  out.S.set(from.S);
  return out;
}

/** A copy in ordinary memory. */
export function ownCopy({ X, y, S }: Iterate): Iterate {
  return { X: new Float64Array(X), y: new Float64Array(y), S: new Float64Array(S) };
}

/** The same in the layout of results. */
export function toPoint(space: BlockSpace, { X, y, S }: Iterate): Point {
  return { X: space.unpack(X), y: new Float64Array(y), S: space.unpack(S) };
}

/** X and S are the given multiples of the identity, and y is at its target. */
export function coldStart(path: Path, sizeX: number, sizeS: number): Iterate {
  const start = newIterate(path.map);
  path.map.space.addIdentity(start.X, sizeX);
  path.map.space.addIdentity(start.S, sizeS);
  if (path.dual) start.y.set(path.dual.target);
  return start;
}

/** out += factor * weight * mu^power * value, less the same of the target when `fromTarget`. */
export function addPull(
  out: Float64Array,
  factor: number,
  { target, weight, power }: Pull,
  mu: number,
  value: Float64Array,
  fromTarget: boolean,
): void {
  const scale = factor * mu ** power;
  if (scale === 0) return;
  for (let i = 0; i < out.length; i++)
    out[i] += scale * weight[i] * (fromTarget ? value[i] - target[i] : value[i]);
}

/** out = A*(y) + S - C - ex (X - Q) */
export function dualOffset(out: Float64Array, path: Path, point: Iterate, mu: number): void {
  path.map.adjoint(out, point.y);
  addScaled(out, -1, path.C);
  addScaled(out, 1, point.S);
  if (path.primal) addPull(out, -1, path.primal, mu, point.X, true);
}

/** out = A(X) - b + ey (y - q) */
export function primalOffset(out: Float64Array, path: Path, point: Iterate, mu: number): void {
  path.map.apply(out, point.X);
  addScaled(out, -1, path.b);
  if (path.dual) addPull(out, 1, path.dual, mu, point.y, true);
}
