import type { ProjectResult } from "@sdproj/model";
import type { Side } from "./aim.js";
import type { Job } from "./job.js";

/** The shape of one side's solution set. Null stands where it could not be decided. */
export interface SetShape {
  /** 0 means that the optimum is unique. */
  readonly dimension: number | null;
  /** The largest rank of X, or of S, over the set. */
  readonly rank: number | null;
}

export const UNKNOWN_SHAPE: SetShape = { dimension: null, rank: null };

/** A problem's solution sets, ready for any target. */
export interface Sets {
  shape(side: Side): SetShape;
  project(job: Job): Promise<ProjectResult>;
  release(): void;
}

/** The shape of a product of sets. */
export function productShape(shapes: SetShape[]): SetShape {
  const sum = (key: keyof SetShape): number | null =>
    shapes.reduce<number | null>(
      (total, shape) => (total === null || shape[key] === null ? null : total + shape[key]),
      0,
    );
  return { dimension: sum("dimension"), rank: sum("rank") };
}
