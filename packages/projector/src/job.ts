import type { Monitor, Part } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { Problem, ProjectOptions } from "@sdproj/model";
import { type Aim, aimOf, type Side } from "./aim.js";

/** One call of `project`. */
export class Job {
  private readonly aims: Partial<Record<Side, Aim>> = {};

  constructor(
    readonly problem: Problem,
    readonly backend: Backend,
    readonly options: ProjectOptions,
    readonly monitor: Monitor,
  ) {}

  /** The same call, on one of the problem's independent parts. */
  of(part: Part): Job {
    const { target = {}, weights = {} } = this.options;
    const options = {
      ...this.options,
      target: { X: target.X && part.takeBlocks(target.X), y: target.y && part.takeRows(target.y) },
      weights: { X: weights.X && part.takeBlocks(weights.X), y: weights.y && part.takeRows(weights.y) },
    };
    return new Job(part.problem, this.backend, options, this.monitor);
  }

  aim(side: Side): Aim {
    this.aims[side] ??= aimOf(this.problem, side, this.options);
    return this.aims[side];
  }
}
