import { isList } from "../checks.js";
import type { RangeResult } from "../conic/conic.js";
import { InputError } from "../input-error.js";
import { type Allowance, widen } from "../program/near-optimal.js";
import type { ProgramRangeOptions } from "../program/program.js";
import { remainingAfter } from "../program/second-run.js";
import { rangeProgram } from "../program/solve-program.js";
import { Complex } from "./complex.js";
import { type Contents, draft } from "./contents.js";
import { Expression } from "./expression.js";
import { requireCurvature, requireOwner } from "./graph/dcp.js";
import { cellName, forCells, unfold } from "./graph/fold.js";
import type { Node } from "./graph/node.js";
import { ZERO } from "./graph/sign.js";
import { describe } from "./graph/text.js";
import { type Reader, reader } from "./model-result.js";
import { requireModelOptions, takesQuadratic } from "./runs.js";

/** The options of `Model.range`. */
export interface ModelRangeOptions extends Omit<ProgramRangeOptions, "forms" | "priorities"> {
  /** As for `project`: the ranges over the points this close to the optimum in objective. */
  readonly within?: number | Allowance;
}

/** A bound is infinite where there is none, and NaN where it was not found. */
export interface ModelRangeResult extends Omit<RangeResult, "ranges"> {
  /** By the name of each entry, such as "x[2]". */
  ranges: Record<string, [least: number, greatest: number]>;
  /** Each entry's least value, for an expression that was asked for. */
  least: Reader;
  greatest: Reader;
}

export async function rangeOf(
  contents: Contents,
  subjects: unknown,
  options: ModelRangeOptions,
): Promise<ModelRangeResult> {
  requireModelOptions(options);
  const { within, ...limits } = options;
  const variables = new Map(contents.variables.map((variable) => [variable.node, variable]));
  const nodes = subjects === undefined ? [...variables.keys()] : readSubjects(contents, subjects);
  const { compiler, priorities: later, finish } = draft(contents, takesQuadratic(contents, {}));
  // Only a symmetric variable's mirror entries have one range.
  const foldOf = (node: Node): 0 | 1 => (variables.get(node)?.fold === 1 ? 1 : 0);
  const forms = nodes.flatMap((node) => compiler.forms(node, { fold: foldOf(node) }, {}).list);
  const { program, priorities, solves } = await widen(finish(), contents.solver, within, {
    ...limits,
    priorities: later,
  });
  const failed = solves.find(({ status }) => status !== "optimal");
  const run = failed
    ? undefined
    : await rangeProgram(program, contents.solver, { ...remainingAfter(limits, solves), forms, priorities });
  const { status, message } = failed ?? (run as RangeResult);
  const ranges: ModelRangeResult["ranges"] = {};
  const sides = new Map<Node, Float64Array[]>();
  let first = 0;
  for (const node of nodes) {
    const [variable, fold] = [variables.get(node), foldOf(node)];
    const name = variable?.name ?? describe(node);
    const own: [number, number][] = [];
    forCells(node.shape, fold, (cell, at) => {
      // A solver's point may overstep a bound by its tolerance, and a range should not.
      const { lower = -Infinity, upper = Infinity } = variable?.scalars[cell] ?? {};
      const [least, greatest] = (run?.ranges[first + cell] ?? [Number.NaN, Number.NaN]).map((value) =>
        Math.min(Math.max(value, lower), upper),
      );
      own.push([least, greatest]);
      ranges[cellName(/\s/.test(name) && node.size > 1 ? `(${name})` : name, node.shape, at)] = own[cell];
    });
    first += own.length;
    sides.set(
      node,
      [0, 1].map((side) => unfold(node.shape, fold, (cell) => own[cell][side])),
    );
  }
  const read = (side: number): Reader =>
    reader(contents, (node) => {
      const found = sides.get(node);
      if (!found)
        throw new InputError(
          `the range of ${describe(node)} was not asked for: pass the very expression that \`range\` had`,
        );
      return found[side];
    });
  const runs = [...solves, ...(run ? [run] : [])];
  const spent = (key: "seconds" | "iterations"): number => runs.reduce((sum, each) => sum + each[key], 0);
  return {
    status,
    message,
    objective: runs[0].objective,
    iterations: spent("iterations"),
    seconds: spent("seconds"),
    ranges,
    least: read(0),
    greatest: read(1),
  };
}

function readSubjects({ model }: Contents, subjects: unknown): Node[] {
  const list = isList(subjects) ? Array.from(subjects) : [subjects];
  return list.flatMap((subject) => {
    if (!(subject instanceof Expression || subject instanceof Complex))
      throw new InputError("range takes an expression or a list of them, and then its options");
    const nodes: Node[] = subject instanceof Complex ? [subject.re.node, subject.im.node] : [subject.node];
    for (const node of nodes) {
      requireOwner(model, node);
      requireCurvature(node, ZERO, "but only an affine expression has its range found");
    }
    return nodes;
  });
}
