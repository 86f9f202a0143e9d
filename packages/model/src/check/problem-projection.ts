import { requireList, requireNumbers, requireObject } from "../checks.js";
import { DEFAULT_TOLERANCE, type ProjectOptions, type Solver } from "../options.js";
import { blockLength, type Point, type Problem } from "../problem.js";
import { validateOptions, validateProblem, validateTarget, validateWeights } from "../validate.js";
import { measureProblem } from "./check-problem.js";
import {
  compare,
  isOptimal,
  type ProjectionCheck,
  type ProjectionCheckLimits,
  unknown,
} from "./comparison.js";
import { concatenate } from "./flat-program.js";
import type { DenseKernels } from "./kernels.js";

export type ProjectionCheckOptions = ProjectionCheckLimits &
  Pick<ProjectOptions, "target" | "weights" | "only">;

/**
 * Whether X and y, or `only` one of them, are the optimum nearest to the target. A problem in standard form has no
 * certificate of that, so the solver computes the projection, which is checked for optimality and compared.
 */
export async function checkProjection(
  problem: Problem,
  point: Omit<Point, "S">,
  solver: Solver,
  kernels: DenseKernels,
  options: ProjectionCheckOptions = {},
): Promise<ProjectionCheck> {
  validateOptions(options);
  validateProblem(problem);
  const { blocks, b } = problem;
  const { target = {}, weights = {}, only, tolerance = DEFAULT_TOLERANCE } = options;
  validateTarget(problem, target);
  validateWeights(problem, weights);
  requireObject("the point", point);
  requireNumbers("point.y", point.y, b.length);
  requireList("point.X", point.X, blocks.length);
  for (const [k, block] of blocks.entries()) requireNumbers(`point.X[${k}]`, point.X[k], blockLength(block));
  if (!isOptimal(measureProblem(problem, point, kernels), tolerance))
    return unknown("the point was not shown to be optimal");

  const rival = await solver.project(problem, options);
  const doubt = `the projection that was computed for comparison ended ${rival.status}`;
  if (!isOptimal(measureProblem(problem, rival, kernels), tolerance)) return unknown(doubt);
  const spread = (value: number | ArrayLike<number>, length: number): Float64Array =>
    typeof value === "number" ? new Float64Array(length).fill(value) : Float64Array.from(value);
  const byBlock = (
    values: readonly (number | ArrayLike<number>)[] | undefined,
    otherwise: number,
  ): Float64Array =>
    concatenate(blocks.map((block, k) => spread(values?.[k] ?? otherwise, blockLength(block))));
  const sides = {
    primal: {
      name: "X",
      point: concatenate(point.X),
      rival: concatenate(rival.X),
      target: byBlock(target.X, 0),
      weights: byBlock(weights.X, 1),
    },
    dual: {
      name: "y",
      point: point.y,
      rival: rival.y,
      target: spread(target.y ?? 0, b.length),
      weights: spread(weights.y ?? 1, b.length),
    },
  };
  const checks = (only ? [only] : (["primal", "dual"] as const)).map((side) => {
    const status = rival[side]?.status ?? rival.status;
    const reason = `the projection of ${sides[side].name} that was computed for comparison ended ${status}`;
    return compare({ ...sides[side], isProjection: status === "optimal" }, tolerance, reason);
  });
  const decisive =
    checks.find(({ status }) => status === "refuted") ?? checks.find(({ status }) => status === "unknown");
  return { ...(decisive ?? checks[0]), message: checks.map(({ message }) => message).join("; ") };
}
