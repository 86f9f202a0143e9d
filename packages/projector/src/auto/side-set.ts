import type { Monitor } from "@sdproj/ipm";
import { type Aim, type Answer, countedNorm, type Side } from "../aim.js";
import type { RowSpace } from "../face/row-space.js";
import type { Optimum } from "./optimum.js";

/** The optimal X, or the optimal y, as a slice of a face of the cone. */
export interface SideSet {
  readonly shape: Shape;
  project(aim: Aim, monitor: Monitor): Promise<Answer>;
  /** Zero at the psd blocks and the scalars that are zero throughout the set, and 1 elsewhere. */
  support?(): Float64Array;
  release(): void;
}

/** A solution set's size, and how well it is known. */
export interface Shape {
  readonly dimension: number;
  readonly rank: number;
  /** Whether the rank that gave the dimension stood well clear of the errors. */
  readonly decided: boolean;
  /** How far the set may lie from the true one, relative to the size of its points. */
  readonly offset: number;
  /** The angle by which it may be turned from the true one. */
  readonly angle: number;
}

/** A hidden eigenvalue pins a direction that looks free, so what is left of XS counts this many times over. */
const COMPLEMENTARITY_PENALTY = 1e3;
/** With a larger angle the singular values show no gap, and a direction may only seem to be free. */
const LARGEST_ANGLE = 1e-3;

export function shapeOf(
  side: Side,
  { ranges, complementarity, bias }: Optimum,
  { smallest, noise, decided }: RowSpace,
  { dimension, rank, offset }: Pick<Shape, "dimension" | "rank" | "offset">,
): Shape {
  const angle = dimension === 0 ? 0 : Math.max(ranges[side].angle, noise, Number.EPSILON) / smallest;
  return {
    dimension,
    rank,
    decided: decided && angle < LARGEST_ANGLE,
    offset: offset + bias + COMPLEMENTARITY_PENALTY * complementarity,
    angle,
  };
}

/** How far the faults in a set can move the projection `value`. An angle acts over the way to the target too. */
export function errorAt({ offset, angle }: Shape, aim: Aim, value: Float64Array): number {
  const size = countedNorm(aim, value);
  return offset * (1 + size) + angle * (size + countedNorm(aim, value, aim.target));
}
