import { type Allowance, roomFrom, withDualsOf } from "../program/allowance.js";
import type { ProgramProjectOptions, ProgramResult } from "../program/program.js";
import { remaining } from "../program/second-run.js";
import { rowNames } from "./compile/rows.js";
import { Constraint, comparison } from "./constraint.js";
import { type Contents, type Objective, ownRows, ownScalars } from "./contents.js";
import { numberNode } from "./graph/node.js";
import { evaluatorAt } from "./model-result.js";
import { solveContents } from "./runs.js";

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
  const roomAt = roomFrom(within, options.tolerance);
  const { method: _, lin: __, ...limits } = options;
  const solves: ProgramResult[] = [];
  let widened: Contents = { ...contents, objectives: [] };
  for (const objective of contents.objectives) {
    const exact = { ...widened, objectives: [...widened.objectives, objective] };
    const result = await solveContents(exact, remainingAfter(limits, solves));
    solves.push(result);
    if (result.status !== "optimal") break;
    const [best] = evaluatorAt(contents, result).table(objective.cost).values;
    const room = roomAt(best);
    widened = room > 0 ? withBound(widened, objective, best + room) : exact;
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
  const runs = [...solves, result];
  return {
    ...withDualsOf(optimum, result, { rows: ownRows(contents), scalars: ownScalars(contents) }),
    objective: evaluatorAt(contents, result).table(contents.objectives[0].node).values[0],
    iterations: spent(runs, "iterations"),
    seconds: spent(runs, "seconds"),
  };
}
