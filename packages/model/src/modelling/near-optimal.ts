import { requireParts, requireWeight } from "../checks.js";
import { DEFAULT_TOLERANCE } from "../options.js";
import type { ProgramProjectOptions, ProgramResult } from "../program/program.js";
import { remaining } from "../program/second-run.js";
import { rowNames } from "./compile/rows.js";
import { Constraint, comparison } from "./constraint.js";
import { type Contents, type Objective, ownRows, ownScalars } from "./contents.js";
import { numberNode } from "./graph/node.js";
import { evaluatorAt } from "./model-result.js";
import { solveContents } from "./runs.js";

/** How far an objective may be from its optimum: the larger of a share of that optimum's size, and an amount. */
export interface Allowance {
  readonly relative?: number;
  readonly absolute?: number;
}

export interface Widened {
  readonly contents: Contents;
  /** One for each objective, up to the first that did not end optimal. */
  readonly solves: ProgramResult[];
}

/** Optimizes each objective in turn, and replaces it by a bound. One that gets no room stays an objective. */
export async function widen(
  contents: Contents,
  within: number | Allowance,
  options: ProgramProjectOptions,
): Promise<Widened> {
  if (typeof within !== "number") requireParts("within", within, ["relative", "absolute"]);
  const { relative = 0, absolute = 0 } = typeof within === "number" ? { relative: within } : within;
  for (const amount of [relative, absolute]) requireWeight("within", amount);
  const { method: _, lin: __, ...limits } = options;
  const solves: ProgramResult[] = [];
  let widened: Contents = { ...contents, objectives: [] };
  for (const objective of contents.objectives) {
    const exact = { ...widened, objectives: [...widened.objectives, objective] };
    const result = await solveContents(exact, remainingAfter(limits, solves));
    solves.push(result);
    if (result.status !== "optimal") break;
    const [best] = evaluatorAt(contents, result).table(objective.cost).values;
    const room = Math.max(relative * Math.abs(best), absolute);
    // A bound as tight as the optimum's own error could leave no feasible point.
    const isRoom = room > (options.tolerance ?? DEFAULT_TOLERANCE) * (1 + Math.abs(best));
    widened = isRoom ? withBound(widened, objective, best + room) : exact;
  }
  return { contents: widened, solves };
}

function withBound(contents: Contents, { cost }: Objective, most: number): Contents {
  const constraint = new Constraint(comparison(cost, "<=", numberNode(most)));
  const [[requirement], start] = [constraint.condition.requirements, ownRows(contents)];
  const name = `(within${start})`;
  const parts = [{ requirement, start, names: rowNames(name, requirement) }];
  return { ...contents, members: [...contents.members, { constraint, name, parts }] };
}

type Run = Pick<ProgramResult, "seconds" | "iterations">;

/** The options, with what these runs have left of the limits. */
export function remainingAfter<Options extends ProgramProjectOptions>(
  options: Options,
  runs: readonly Run[],
): Options {
  return runs.reduce((left, run) => remaining(left, run as ProgramResult), options);
}

export function spent(runs: readonly Run[], key: "seconds" | "iterations"): number {
  return runs.reduce((sum, run) => sum + run[key], 0);
}

/** The nearest point of the widened set. Its duals and its bound on the objective are those of the true optimum. */
export async function projectWithin(
  contents: Contents,
  within: number | Allowance,
  options: ProgramProjectOptions,
  project: (widened: Contents, limits: ProgramProjectOptions) => Promise<ProgramResult>,
): Promise<ProgramResult> {
  const { contents: widened, solves } = await widen(contents, within, options);
  const failed = solves.find(({ status }) => status !== "optimal");
  if (failed) return failed;
  const result = await project(widened, remainingAfter(options, solves));
  const [optimum] = solves;
  if (!optimum) return result;
  const [rows, runs] = [ownRows(contents), [...solves, result]];
  const scalars = result.reducedCosts.scalars.slice();
  scalars.set(optimum.reducedCosts.scalars.subarray(0, ownScalars(contents)));
  const { nearest: _, ...rest } = result;
  return {
    ...rest,
    objective: evaluatorAt(contents, result).table(contents.objectives[0].node).values[0],
    dualObjective: optimum.dualObjective,
    duals: [...optimum.duals.slice(0, rows), ...result.duals.slice(rows)],
    reducedCosts: { scalars, matrices: optimum.reducedCosts.matrices },
    iterations: spent(runs, "iterations"),
    seconds: spent(runs, "seconds"),
  };
}
