import { InputError } from "../input-error.js";
import type { Solver } from "../options.js";
import type { AffineForm, Program, ProgramScalar } from "../program/program.js";
import { Compiler, type Memory } from "./compile/compiler.js";
import { compileObjective } from "./compile/objective.js";
import type { Constraint } from "./constraint.js";
import { describeLeaf } from "./graph/dcp.js";
import { Evaluator } from "./graph/evaluate.js";
import type { Node } from "./graph/node.js";
import type { Requirement } from "./graph/requirement.js";
import type { Declaration } from "./variable.js";

/** A constraint that a model has. */
export interface Member {
  readonly constraint: Constraint<unknown>;
  readonly name: string;
  /** For each requirement, the index of its first row in a program, and its rows' names. */
  readonly parts: readonly {
    readonly requirement: Requirement;
    readonly start: number;
    readonly names: string[];
  }[];
}

export interface Objective {
  readonly sense: Program["sense"];
  readonly node: Node;
  /** The node, or in a maximization its negative. */
  readonly cost: Node;
  /** Whether it came straight from `norm()` or `squaredNorm()`. */
  readonly isNorm: boolean;
}

/** A model as it is at one moment. Later changes leave it alone. */
export interface Contents {
  readonly model: object;
  readonly solver: Solver;
  readonly memory: Memory;
  readonly variables: readonly Declaration[];
  readonly parameters: ReadonlyMap<Node, Float64Array>;
  readonly members: readonly Member[];
  /** In order of priority. */
  readonly objectives: readonly Objective[];
}

/** A program under construction, to which a caller may add before it calls `finish`. */
export interface Draft {
  readonly compiler: Compiler;
  /** The objectives after the first, each to be minimized. */
  readonly priorities: AffineForm[];
  finish(): Program;
}

const NO_OBJECTIVE = { objective: Object.freeze({}), atoms: new Set<Node>() };

export function draft(contents: Contents, isQuadratic: boolean): Draft {
  const { variables, members, objectives, memory } = contents;
  const [first, ...later] = objectives;
  const values = new Evaluator((node) => parameterOf(contents, node));
  const scalars = new Array<ProgramScalar>(ownScalars(contents));
  for (const { start, scalars: own } of variables)
    for (let k = 0; k < own.length; k++) scalars[start + k] = own[k];
  const compiler = new Compiler(scalars, values, memory, first?.isNorm ? first.node : undefined);
  for (const { name, parts } of members)
    for (const { requirement, names } of parts) compiler.require(requirement, name, names);
  const { atoms, ...goal } = first ? compileObjective(compiler, first.node, isQuadratic) : NO_OBJECTIVE;
  const priorities = later.map(({ cost }) => compiler.forms(cost).list[0]);
  compiler.finish();
  const matrices = variables
    .filter(({ isPsd }) => isPsd)
    .map(({ name, node }) => ({ name, size: node.shape[0] }));
  const finish = (): Program => {
    compiler.finish();
    return {
      sense: first?.sense ?? "minimize",
      ...goal,
      scalars,
      matrices,
      constraints: compiler.constraints,
    };
  };
  return { compiler, priorities, finish };
}

export function parameterOf({ parameters }: Contents, node: Node): Float64Array {
  const values = parameters.get(node);
  if (!values) throw new InputError(`${describeLeaf(node)} was added after this result was found`);
  return values;
}

/** How many of a program's scalars are the model's own. */
export function ownScalars({ variables }: Contents): number {
  return variables.reduce((count, { scalars }) => count + scalars.length, 0);
}

/** How many of a program's constraints are the model's own. */
export function ownRows({ members }: Pick<Contents, "members">): number {
  const last = members.at(-1)?.parts.at(-1);
  return last ? last.start + last.names.length : 0;
}
