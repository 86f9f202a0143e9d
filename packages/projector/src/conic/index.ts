import { requireConvex, throughCliques } from "@sdproj/central-path";
import type { Backend } from "@sdproj/linalg";
import {
  type ConicLimits,
  type ConicProblem,
  type ConicProjectOptions,
  type ConicResult,
  type ConicSolutionSet,
  type ConicSolveOptions,
  type RangeResult,
  type SparseColumns,
  validateConicGoal,
  validateOptions,
} from "@sdproj/model";
import { Analysis } from "./analysis.js";
import { projectByFacesOrPath } from "./faces-or-path.js";
import { Pipeline } from "./pipeline.js";
import { range } from "./range.js";
import { projectByPath } from "./regularized/index.js";

/** The optimal solution of a conic problem that is nearest to the target. */
export async function projectConic(
  problem: ConicProblem,
  backend: Backend,
  options: ConicProjectOptions = {},
): Promise<ConicResult> {
  validate(problem, backend, options);
  const project = async (whole: ConicProblem, goal: ConicProjectOptions): Promise<ConicResult> => {
    const [analysis, pipeline] = await begin(whole, backend, goal);
    return (goal.method === "path" ? projectByPath : projectByFacesOrPath)(analysis, goal, pipeline);
  };
  return options.only === "primal"
    ? throughCliques(problem, backend, options, project)
    : project(problem, options);
}

/** Some solution that is optimal for the objective and then for each of the priorities. */
export async function solveInTurn(
  problem: ConicProblem,
  backend: Backend,
  options: ConicSolveOptions,
): Promise<ConicResult> {
  validate(problem, backend, options);
  const [analysis, pipeline] = await begin(problem, backend, options);
  return analysis.result(pipeline);
}

/** A conic problem's optimal set. It holds no memory of the backend's, so it needs no disposal. */
export async function analyzeConic(
  problem: ConicProblem,
  backend: Backend,
  options: ConicSolveOptions = {},
): Promise<ConicSolutionSet> {
  validate(problem, backend, options);
  const [analysis] = await begin(problem, backend, options);
  const { tolerance } = options;
  return {
    async project(each = {}) {
      validateOptions(each as ConicLimits);
      validateConicGoal(problem, each);
      return projectByFacesOrPath(analysis, each, new Pipeline(backend, { tolerance, ...each }));
    },
  };
}

/** The least and the greatest value of each form over the optimal set. */
export async function rangeConic(
  problem: ConicProblem,
  backend: Backend,
  options: ConicSolveOptions & { readonly forms: SparseColumns },
): Promise<RangeResult> {
  validate(problem, backend, options);
  // Each form takes runs of its own, which end by themselves.
  const [analysis, pipeline] = await begin(problem, backend, {
    ...options,
    maxIterations: options.maxIterations ?? Infinity,
  });
  return range(analysis, options.forms, pipeline);
}

function validate(problem: ConicProblem, backend: Backend, options: ConicProjectOptions): void {
  validateOptions(options as ConicLimits);
  requireConvex(problem, backend);
  validateConicGoal(problem, options);
}

async function begin(
  problem: ConicProblem,
  backend: Backend,
  options: ConicProjectOptions,
): Promise<[Analysis, Pipeline]> {
  const pipeline = new Pipeline(backend, options);
  return [await Analysis.of(problem, options.priorities ?? [], pipeline), pipeline];
}
