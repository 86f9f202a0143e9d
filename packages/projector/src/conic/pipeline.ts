import type { Sequel } from "@sdproj/central-path";
import { Monitor } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { ConicLimits } from "@sdproj/model";

/** The stages of a projection, and then its fallbacks, each with the condition that starts it. */
export type Step =
  | "solve"
  | "priority"
  | "nearest"
  | "dimension"
  | Sequel
  /** A quadratic program has rows where s and z both vanish: it is solved without them, and x is found afterwards. */
  | "relax"
  /** No polish did better than the run: the faces are read from its point, and the estimate says how poorly. */
  | "unpolished"
  /** `method: "path"` was asked for. */
  | "regularized-path";

/** Several problems are solved in one projection, and all their iterations count. */
const MAX_ITERATIONS = 2000;

/** What the stages of one call share. */
export class Pipeline {
  readonly monitor: Monitor;
  readonly steps: Step[] = [];

  constructor(
    readonly backend: Backend,
    limits: ConicLimits | Monitor,
  ) {
    this.monitor = limits instanceof Monitor ? limits : new Monitor(limits, MAX_ITERATIONS);
  }

  note(step: Step): void {
    if (!this.steps.includes(step)) this.steps.push(step);
  }
}
