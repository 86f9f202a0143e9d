import type { Monitor } from "@sdproj/ipm";
import type { Aim, Answer } from "../aim.js";
import type { RowSpace } from "../face/row-space.js";
import type { Optimum } from "./optimum.js";

/** The optimal X, or the optimal y, as a slice of a face of the cone. */
export interface SideSet {
  readonly rank: number;
  readonly slice: Slice;
  /** How well the set is known, relative to its size. It ranks readings of the same set. */
  readonly error: number;
  project(aim: Aim, monitor: Monitor): Promise<Answer>;
  release(): void;
}

/** The affine part of a solution set. */
export interface Slice {
  readonly dimension: number;
  /** Whether the rank that gave the dimension stood well clear of the errors. */
  readonly decided: boolean;
  /** The angle by which the set may be turned from the true one. */
  readonly tilt: number;
  /** A relative error that stands for the risk of a misread rank, and for any bias. */
  readonly doubt: number;
}

/** A hidden eigenvalue pins a direction that looks free, so a leak counts this many times over. */
const LEAK_PENALTY = 1e3;

export function sliceOf(
  dimension: number,
  rowSpace: RowSpace,
  angle: number,
  { leak, bias }: Optimum,
): Slice {
  const { smallest, noise, decided } = rowSpace;
  const fault = Math.max(angle, noise, Number.EPSILON);
  const free = Math.min(dimension, 1);
  return { dimension, decided, tilt: (free * fault) / smallest, doubt: bias + free * LEAK_PENALTY * leak };
}
