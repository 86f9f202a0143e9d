import { addScaled, clipToCone, combine, norm } from "@sdproj/ipm";
import { type Aim, inUnits, weightRange } from "../aim.js";
import type { FaceMap } from "../face/face-map.js";

/** The pull is shared among the constraints, so the one that matters may balance only this part of it. */
const SHARED_PULL = 3;

// A point is the projection when target - point lies in the set's normal cone there. These measure how far that
// is from true, in the point's own units. They take nothing on trust from the method but its multipliers.

/**
 * For {Z psd : A(Z) = b} with orthonormal rows. Zero exactly when Z is feasible and
 * weight (Z - target) - A*(multipliers) is psd and orthogonal to Z.
 */
export function primalDefect(
  map: FaceMap,
  b: Float64Array,
  aim: Aim,
  Z: Float64Array,
  multipliers: Float64Array,
): number {
  const { target, weight } = aim;
  const { least } = weightRange(aim);
  const moved = new Float64Array(Z.length);
  map.adjoint(moved, multipliers);
  for (let i = 0; i < Z.length; i++) {
    moved[i] = Z[i] - (weight[i] * (Z[i] - target[i]) - moved[i]) / (weight[i] || least);
  }
  clipToCone(map.space, moved);
  addScaled(moved, -1, Z);
  const residual = new Float64Array(map.rows);
  map.apply(residual, Z);
  addScaled(residual, -1, b);
  return norm(inUnits(aim, moved)) + norm(residual);
}

/**
 * For {u : T - A*(u) psd}. Zero exactly when weight (target - u) = A(multiplier) for a psd multiplier that is
 * orthogonal to a psd slack. `gain` is the typical size of A*(u) beside u.
 */
export function dualDefect(
  map: FaceMap,
  T: Float64Array,
  aim: Aim,
  u: Float64Array,
  multiplier: Float64Array,
  gain: number,
): number {
  const { target, weight } = aim;
  const { least, most } = weightRange(aim);
  const force = new Float64Array(map.rows);
  map.apply(force, multiplier);
  for (let k = 0; k < u.length; k++)
    force[k] = (force[k] + weight[k] * (u[k] - target[k])) / (weight[k] || least);

  const slack = new Float64Array(T.length);
  map.adjoint(slack, u);
  combine(slack, 1, T, -1, slack);
  const moved = slack.map((value, i) => value - (gain ** 2 / most) * multiplier[i]);
  clipToCone(map.space, moved);
  addScaled(moved, -1, slack);
  return norm(force) + norm(moved) / gain;
}

/**
 * How far an error in a set's constraints can move the projection `value`. A constraint that is nearly parallel
 * to the set has a large multiplier beside the pull that it balances, and its error is magnified as much.
 */
export function boundaryShift(
  aim: Aim,
  value: Float64Array,
  multipliers: Float64Array,
  dataError: Float64Array,
): number {
  const pull = norm(value.map((entry, i) => aim.weight[i] * (entry - aim.target[i])));
  const work = multipliers.reduce((sum, multiplier, i) => sum + Math.abs(multiplier * dataError[i]), 0);
  // With next to no pull the multipliers are rounding, and the target itself is the answer.
  return Math.min((SHARED_PULL * work) / pull || 0, pull / weightRange(aim).least);
}
