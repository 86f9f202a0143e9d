import { Monitor } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import {
  InputError,
  type Problem,
  type ProjectOptions,
  type ProjectResult,
  validateOptions,
  validateProblem,
  validateTarget,
  validateWeights,
} from "@sdproj/model";
import { requestedSides, type Side } from "./aim.js";
import { findSets } from "./find-sets.js";
import { Job } from "./job.js";
import type { SetShape } from "./sets.js";
import { noteSteps, stepsOf } from "./steps.js";

/** Enough for every phase and every retry, each of which has a limit of its own. */
export const MAX_ITERATIONS = 2000;

/** The options of `analyze`. */
export type AnalyzeOptions = Omit<ProjectOptions, "target" | "weights" | "method" | "lin">;
/** The options of a solution set's `project`. */
export type SetProjectOptions = Omit<ProjectOptions, "method" | "lin">;

/** A problem's optimal solutions, found once so that each further target costs only the step inside the faces. */
export interface SolutionSet {
  /** Missing for a side that `only` left out. */
  readonly primal?: SetShape;
  readonly dual?: SetShape;
  readonly warnings?: ProjectResult["warnings"];
  /** As `project`. An infeasible problem, or an analysis that was cut short, shows in the result's status. */
  project(options?: SetProjectOptions): Promise<ProjectResult>;
  /** Frees the backend's memory. */
  dispose(): void;
}

/** Finds the solution sets. The problem must not change while they are in use. */
export async function analyze(
  problem: Problem,
  backend: Backend,
  options: AnalyzeOptions = {},
): Promise<SolutionSet> {
  validateOptions(options);
  validateProblem(problem);
  const sides = requestedSides(options);
  const monitor = new Monitor(options, MAX_ITERATIONS);
  const analysis = await findSets(new Job(problem, backend, options, monitor), false);
  const cutShort = monitor.stopped;
  let [disposed, running] = [false, 0];

  async function project(given: SetProjectOptions = {}): Promise<ProjectResult> {
    if (disposed) throw new InputError("this solution set has been disposed of");
    validateOptions(given);
    validateTarget(problem, given.target);
    validateWeights(problem, given.weights);
    if (given.only && !sides.includes(given.only)) {
      throw new InputError(`the ${given.only} side was not analysed, because of only: "${options.only}"`);
    }
    const merged = {
      ...given,
      only: given.only ?? options.only,
      tolerance: given.tolerance ?? options.tolerance,
    };
    const job = new Job(problem, backend, merged, new Monitor(merged, MAX_ITERATIONS));
    noteSteps(job.monitor, ...stepsOf(monitor));
    if (cutShort) job.monitor.stop(cutShort);
    running++;
    try {
      return await analysis.project(job);
    } finally {
      if (--running === 0 && disposed) analysis.release();
    }
  }

  const shapes = sides.map((side): [Side, SetShape] => [side, analysis.shape(side)]);
  return {
    ...Object.fromEntries(shapes),
    project,
    dispose() {
      if (!disposed && running === 0) analysis.release();
      disposed = true;
    },
  };
}
