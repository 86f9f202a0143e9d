import type { Monitor } from "@sdproj/ipm";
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

  aim(side: Side): Aim {
    this.aims[side] ??= aimOf(this.problem, side, this.options);
    return this.aims[side];
  }
}
