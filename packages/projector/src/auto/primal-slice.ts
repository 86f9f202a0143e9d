import { addScaled, clipToCone, combine, norm } from "@sdproj/ipm";
import { type Aim, type Answer, countedNorm } from "../aim.js";
import type { FaceMap } from "../face/face-map.js";
import { isNearlyInside, ON_BOUNDARY } from "./inner-path.js";

/** The set {Z psd : A(Z) = b}, whose rows are nearly orthonormal, with a point of its relative interior. */
export interface PrimalSlice {
  readonly map: FaceMap;
  readonly b: Float64Array;
  /** How far b may be off, entry by entry. */
  readonly dataError: Float64Array;
  readonly centre: Float64Array;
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
export function ignoringCone({ map, b, centre }: PrimalSlice, aim: Aim): Answer | undefined {
  const value = aim.target.slice();
  const unmet = meetRows(map, value, b);
  const leeway = ON_BOUNDARY * norm(value);
  const share = leeway / countedNorm(aim, value, centre);
  if (!(unmet <= leeway && isNearlyInside(map.space, value, centre, share))) return undefined;
  const inside = isNearlyInside(map.space, value, centre, 0);
  clipToCone(map.space, value);
  return { value, error: inside ? unmet : unmet + leeway };
}
