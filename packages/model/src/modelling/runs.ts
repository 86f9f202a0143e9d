import { requireObject } from "../checks.js";
import { InputError } from "../input-error.js";
import { leastChange } from "../program/least-change.js";
import type { Allowance } from "../program/near-optimal.js";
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
import { withDistance } from "./distance.js";
import type { Expression } from "./expression.js";
import type { Value } from "./graph/shape.js";
import { projectOnKeptSet } from "./kept-set.js";
import { isLeastSquares, withCone } from "./least-squares.js";
import { evaluatorAt, type ModelResult } from "./model-result.js";
import { readTargets } from "./targets.js";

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
  const pulls = readTargets(contents, targets, ignore);
  const isExact = norm === 2 && within === undefined;
  if (pulls.duals.size > 0 && !isExact)
    throw new InputError("a target on a dual does not go with `norm: 1` or `within`");
  const plan = draft(contents, takesQuadratic(contents, rest));
  const { program, ...goal } = withDistance(contents, plan, pulls);
  const only = pulls.duals.size > 0 ? undefined : "primal";
  const all = { ...rest, ...goal, priorities: plan.priorities, only } as const;
  const result = isExact
    ? await projectOnKeptSet(contents, program, all)
    : await leastChange(program, contents.solver, { ...all, norm, within });
  // Away from the optimum, nothing holds an atom's variable down to its value.
  if (within !== undefined && result.primal && contents.objectives.length > 0)
    [result.objective] = evaluatorAt(contents, result).table(contents.objectives[0].node).values;
  const isPlain = pulls.expressions.length === 0 && isLeastSquares(contents, plan, program);
  return isPlain ? withCone(contents, result) : result;
}
