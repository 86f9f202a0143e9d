import { requireObject, show } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Allowance } from "../program/allowance.js";
import type {
  Program,
  ProgramProjectOptions,
  ProgramResult,
  ProgramSolveOptions,
} from "../program/program.js";
import { solveProgram } from "../program/solve-program.js";
import type { Complex } from "./complex.js";
import type { ModelTarget } from "./constraint.js";
import { type Contents, draft } from "./contents.js";
import { absoluteDistance, withDistance } from "./distance.js";
import type { Expression } from "./expression.js";
import type { Value } from "./graph/shape.js";
import { projectOnKeptSet } from "./kept-set.js";
import { isLeastSquares, withCone } from "./least-squares.js";
import { evaluatorAt, type ModelResult } from "./model-result.js";
import { projectWithin } from "./near-optimal.js";
import { type Pulls, readTargets } from "./targets.js";

export type ModelSolveOptions = Omit<ProgramSolveOptions, "priorities">;

/** The options of `Model.project`. */
export interface ModelProjectOptions
  extends Omit<ProgramProjectOptions, "target" | "weights" | "only" | "priorities"> {
  /**
   * From `near`. An earlier result is the target of each variable that has no other, by name. A variable that no target
   * mentions is drawn to zero with weight 1. Duals are projected if any has a target.
   */
  readonly targets?: readonly (ModelTarget | ModelResult)[] | ModelResult;
  /** Variables to leave out of the distance, or "others" for all that no target mentions. */
  readonly ignore?: readonly (Expression<Value> | Complex<Value>)[] | "others";
  /** With 1, the distance is the sum of weight * |value - target|, which changes few entries. The 2-norm breaks its ties. */
  readonly norm?: 1 | 2;
  /** Widens the optimal set to the points this close to the optimum in objective: 0.01 for 1%. */
  readonly within?: number | Allowance;
}

/** Whether squares may stay in the objective. The standard form, which these options choose, needs them as cones. */
export function takesQuadratic(
  { solver }: Contents,
  { form = "auto", method = "auto" }: ProgramProjectOptions,
): boolean {
  return solver.conic !== undefined && form === "auto" && method !== "lin";
}

export function programOf(contents: Contents): Program {
  const first = draft(contents, takesQuadratic(contents, {}));
  const program = first.finish();
  return isLeastSquares(contents, first, program) ? draft(contents, false).finish() : program;
}

export function requireModelOptions(options: object): void {
  requireObject("the options", options);
  if ("priorities" in options)
    throw new InputError("a model takes further objectives from thenMinimize and thenMaximize");
}

export async function solveContents(contents: Contents, options: ModelSolveOptions): Promise<ProgramResult> {
  requireModelOptions(options);
  const plan = draft(contents, takesQuadratic(contents, options));
  const program = plan.finish();
  const result = await solveProgram(program, contents.solver, { ...options, priorities: plan.priorities });
  return isLeastSquares(contents, plan, program) ? withCone(contents, result) : result;
}

export async function projectContents(
  contents: Contents,
  options: ModelProjectOptions,
): Promise<ProgramResult> {
  requireModelOptions(options);
  const { targets = [], ignore = [], norm = 2, within, ...rest } = options;
  if ("target" in rest || "weights" in rest)
    throw new InputError("a model takes its targets and weights as `targets: [x.near(value, weight)]`");
  if (norm !== 1 && norm !== 2) throw new InputError(`norm must be 1 or 2, not ${show(norm)}`);
  const pulls = readTargets(contents, targets, ignore);
  if (pulls.duals.size > 0 && (norm === 1 || within !== undefined))
    throw new InputError("a target on a dual does not go with `norm: 1` or `within`");
  if (within === undefined) return projectExactly(contents, pulls, norm, rest);
  return projectWithin(contents, within, rest, (widened, limits) =>
    projectExactly(widened, pulls, norm, limits),
  );
}

async function projectExactly(
  contents: Contents,
  pulls: Pulls,
  norm: 1 | 2,
  options: ProgramProjectOptions,
): Promise<ProgramResult> {
  const plan = draft(contents, takesQuadratic(contents, options));
  const absolute = norm === 1 ? absoluteDistance(pulls).node : undefined;
  if (absolute) plan.priorities.push(plan.compiler.forms(absolute).list[0]);
  const { program, ...goal } = withDistance(contents, plan, pulls);
  const only = pulls.duals.size > 0 ? undefined : "primal";
  const result = await projectOnKeptSet(contents, program, {
    ...options,
    ...goal,
    priorities: plan.priorities,
    only,
  });
  if (absolute && result.primal)
    result.primal = { ...result.primal, distance: evaluatorAt(contents, result).table(absolute).values[0] };
  const isPlain = pulls.expressions.length === 0 && isLeastSquares(contents, plan, program);
  return isPlain ? withCone(contents, result) : result;
}
