import { requireList, requireNumbers, requireObject } from "../checks.js";
import { projectLowered } from "../conic/solve-lowered.js";
import { DEFAULT_TOLERANCE, type ProjectOptions, type Solver } from "../options.js";
import { blockLength, type Point, type Problem, type Target, type Weights } from "../problem.js";
import { chooseEngine } from "../program/choose-engine.js";
import { dualProgram, primalProgram } from "../program/problem-sides.js";
import type { Program, ProgramPoint, ProgramWeights } from "../program/program.js";
import type { ProjectResult } from "../result.js";
import { validateOptions, validateProblem, validateTarget, validateWeights } from "../validate.js";
import { measureProblem } from "./check-problem.js";
import {
  compare,
  isOptimal,
  NOT_OPTIMAL,
  type ProjectionCheck,
  type ProjectionCheckLimits,
  unknown,
} from "./comparison.js";
import { concatenate } from "./flat-program.js";
import type { DenseKernels } from "./kernels.js";
import { ProjectionTask } from "./projection-task.js";

/** The options of `checkProjection`. */
export type ProjectionCheckOptions = ProjectionCheckLimits &
  Pick<ProjectOptions, "target" | "weights" | "only">;

/** X or y as the variables of a program. */
interface SideProgram {
  readonly name: string;
  readonly program: Program;
  readonly weights: ProgramWeights;
  values(point: Target): ProgramPoint;
}

/**
 * Whether X and y, or `only` one of them, are the optimum nearest to the target. A point in standard form has no
 * certificate, so each side is compared with a computed projection: one whose certificate holds where the conic core
 * can give that, and otherwise the standard form's own, which is checked for optimality.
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
  const { target = {}, weights = {}, only, tolerance = DEFAULT_TOLERANCE, timeLimit = Infinity } = options;
  validateTarget(problem, target);
  validateWeights(problem, weights);
  validateSolution(problem, point);
  if (!isOptimal(measureProblem(problem, point, kernels), tolerance)) return NOT_OPTIMAL;

  const deadline = performance.now() + 1000 * timeLimit;
  const limits = (): ProjectionCheckLimits => ({
    ...options,
    timeLimit: options.timeLimit && Math.max(0, (deadline - performance.now()) / 1000),
  });
  let standard: ProjectResult | undefined;
  const judge = async (key: "primal" | "dual"): Promise<ProjectionCheck> => {
    const { name, program, weights: sideWeights, values } = sideProgram(problem, key, weights);
    const goal = { target: values(target), weights: sideWeights };
    const task = new ProjectionTask(program, kernels, { ...goal, tolerance });
    if (solver.conic && chooseEngine(program, {}) !== "standard") {
      const rival = await projectLowered(program, solver.conic, { ...limits(), ...goal, only: "primal" });
      const { duals, nearest } = rival;
      if (nearest && task.isOptimal(rival, duals) && task.faultOf(rival, duals, nearest) === undefined)
        return compare({ name, ...task.vectors(values(point), rival), isProjection: true }, tolerance, "");
    }
    standard ??= await solver.project(problem, limits());
    const status = standard[key]?.status ?? standard.status;
    const doubt = `the projection of ${name} that was computed for comparison ended ${status}`;
    if (!isOptimal(measureProblem(problem, standard, kernels), tolerance)) return unknown(doubt);
    const vectors = task.vectors(values(point), values(standard));
    return compare({ name, ...vectors, isProjection: status === "optimal" }, tolerance, doubt);
  };
  const checks: ProjectionCheck[] = [];
  for (const key of only ? [only] : (["primal", "dual"] as const)) checks.push(await judge(key));
  const decisive =
    checks.find(({ status }) => status === "refuted") ?? checks.find(({ status }) => status === "unknown");
  return { ...(decisive ?? checks[0]), message: checks.map(({ message }) => message).join("; ") };
}

function validateSolution({ blocks, b }: Problem, point: Omit<Point, "S">): void {
  requireObject("the point", point);
  requireNumbers("point.y", point.y, b.length);
  requireList("point.X", point.X, blocks.length);
  for (const [k, block] of blocks.entries()) requireNumbers(`point.X[${k}]`, point.X[k], blockLength(block));
}

function sideProgram(problem: Problem, key: "primal" | "dual", weights: Weights): SideProgram {
  if (key === "dual")
    return {
      name: "y",
      program: dualProgram(problem),
      weights: { scalars: weights.y },
      values: ({ y }) => ({ scalars: y }),
    };
  const { blocks } = problem;
  const ofKind = <T>(kind: string, items: readonly T[]): T[] =>
    items.filter((_, k) => blocks[k].kind === kind);
  const byEntry = blocks.map(({ kind, size }, k) => {
    const weight = weights.X?.[k] ?? 1;
    return typeof weight === "number" ? new Float64Array(kind === "psd" ? 1 : size).fill(weight) : weight;
  });
  return {
    name: "X",
    program: primalProgram(problem),
    weights: {
      scalars: concatenate(ofKind("diagonal", byEntry)),
      matrices: concatenate(ofKind("psd", byEntry)),
    },
    values: ({ X }) => (X ? { scalars: concatenate(ofKind("diagonal", X)), matrices: ofKind("psd", X) } : {}),
  };
}
