import { addScaled, type BlockSpace, type ConstraintMap, type Iterate, type NewtonSystem } from "@sdproj/ipm";
import type { Point } from "@sdproj/model";
import type { Aim } from "../aim.js";

/**
 * The path  XS = mu I,  A*(y) + S - C = ex (X - Q),  A(X) - b = -ey (y - q),
 * where `primal` gives ex and Q, and `dual` gives ey and q, which do not fade. With neither, it is the central path.
 */
export interface Path {
  readonly map: ConstraintMap;
  readonly C: Float64Array;
  readonly b: Float64Array;
  readonly primal?: Aim;
  readonly dual?: Aim;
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

/** X and S are the given multiples of the identity, and y is zero. */
export function coldStart(path: Path, sizeX: number, sizeS: number): Iterate {
  const start = newIterate(path.map);
  path.map.space.addIdentity(start.X, sizeX);
  path.map.space.addIdentity(start.S, sizeS);
  return start;
}

/** out += sign * weight * (value - target) */
function addPull(out: Float64Array, sign: number, { target, weight }: Aim, value: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += sign * weight[i] * (value[i] - target[i]);
}

/** out = A*(y) + S - C - ex (X - Q) */
export function dualOffset(out: Float64Array, path: Path, point: Iterate): void {
  path.map.adjoint(out, point.y);
  addScaled(out, -1, path.C);
  addScaled(out, 1, point.S);
  if (path.primal) addPull(out, -1, path.primal, point.X);
}

/** out = A(X) - b + ey (y - q) */
export function primalOffset(out: Float64Array, path: Path, point: Iterate): void {
  path.map.apply(out, point.X);
  addScaled(out, -1, path.b);
  if (path.dual) addPull(out, 1, path.dual, point.y);
}
