import { Monitor } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { ConicLimits } from "@sdproj/model";

/** What a projection does beyond its stages, each with the condition that starts it. docs/conic-core.md has the cases. */
export type Fallback =
  /** A quadratic program has rows where s and z both vanish: it is solved without them, and x is found afterwards. */
  | "relax"
  /** The search magnifies the error of Px*: those equations are let give way a little, and it is polished again. */
  | "soften"
  /** The polish did not converge: the loop goes on to a smaller mu, and it is tried again. */
  | "deepen"
  /** The tolerance was missed: the loop starts again in the units of the point that it reached. */
  | "rescale"
  /** No polish did better than the run: the faces are read from its point, and the estimate says how poorly. */
  | "unpolished"
  /** The faces give x no estimate, and no cone holds a matrix: Lin's path is followed, as with `method: "path"`. */
  | "regularized-path";

/** The stages and the fallbacks. */
export type Step = "solve" | "polish" | "priority" | "dimension" | "nearest" | Fallback;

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
