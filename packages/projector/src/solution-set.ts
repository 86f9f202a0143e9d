import { type DiagnosedResult, solveWith } from "@sdproj/central-path";
import { estimateMemory, Monitor, requireMemory } from "@sdproj/ipm";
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
import { Analysis } from "./auto/analysis.js";
import { projectOnSets } from "./auto/project-on-sets.js";
import { Job } from "./job.js";
import { noteSteps, stepsOf } from "./steps.js";

/** Enough for every phase and every retry, each of which has a limit of its own. */
export const MAX_ITERATIONS = 2000;
/** The block matrices, and the matrices of the Schur matrix's size, that an analysis holds at its peak. */
const MATRICES = 45;
const SCHUR_MATRICES = 2;
/** The norm of target that an analysis prepares for, when it cannot know the targets to come. */
const ANY_TARGET = 1e4;

export type AnalyzeOptions = Omit<ProjectOptions, "target" | "weights" | "method" | "lin">;
export type SetProjectOptions = Omit<ProjectOptions, "method" | "lin">;

/** The shape of one side's solution set. Null stands where it could not be decided. */
export interface SetShape {
  /** 0 means that the optimum is unique. */
  readonly dimension: number | null;
  /** The largest rank of X, or of S, over the set. */
  readonly rank: number | null;
}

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
  const analysis = await findSets(problem, backend, sides, ANY_TARGET, monitor);
  const cutShort = monitor.stopped;
  let baseline: DiagnosedResult | undefined;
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
      return await projectOnSets(job, analysis, async () => {
        const solved = baseline ?? (await solveWith(problem, backend, job.monitor));
        if (!job.monitor.stopped) baseline = structuredClone(solved);
        return solved;
      });
    } finally {
      if (--running === 0 && disposed) analysis.release();
    }
  }

  const shapes = sides.map((side): [Side, SetShape] => {
    const shape = analysis.setOf(side)?.shape;
    return [
      side,
      shape?.decided ? { dimension: shape.dimension, rank: shape.rank } : { dimension: null, rank: null },
    ];
  });
  return {
    ...Object.fromEntries(shapes),
    project,
    dispose() {
      if (!disposed && running === 0) analysis.release();
      disposed = true;
    },
  };
}

/** `lever` bounds the norm of the targets. */
export async function findSets(
  problem: Problem,
  backend: Backend,
  sides: Side[],
  lever: number,
  monitor: Monitor,
): Promise<Analysis> {
  requireMemory(backend, estimateMemory(problem, MATRICES, SCHUR_MATRICES));
  noteSteps(monitor, "identify");
  const analysis = new Analysis(problem, backend, lever);
  try {
    await monitor.time("faces", () => analysis.find(sides, monitor));
    return analysis;
  } catch (error) {
    analysis.release();
    throw error;
  }
}
