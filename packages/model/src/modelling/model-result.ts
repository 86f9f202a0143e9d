import { InputError } from "../input-error.js";
import type { ProgramResult, ProgramValues } from "../program/program.js";
import { multiplicity } from "../program/shape.js";
import { isComplex, toParts } from "./complex.js";
import type { Constraint } from "./constraint.js";
import { type Contents, type Member, parameterOf } from "./contents.js";
import type { NormBound } from "./expression.js";
import { describeLeaf, requireOwner } from "./graph/dcp.js";
import { Evaluator } from "./graph/evaluate.js";
import { unfold } from "./graph/fold.js";
import { type Node, once } from "./graph/node.js";
import { nest, type Value } from "./graph/shape.js";
import { toNode, type VALUE } from "./operand.js";
import { printResult } from "./print.js";
import type { Declaration } from "./variable.js";

/** Reads numbers for a real or a complex expression. */
export type Reader = <V>(expression: { readonly [VALUE]: V }) => V;

/** A program's result, with its numbers read by variable and by constraint. */
export interface ModelResult extends ProgramResult {
  /** The value of a variable, or of any expression. */
  value: Reader;
  /** The dual of a variable's own bounds: the optimum's rate of change as they rise. For a psd variable, a psd matrix. */
  reducedCostOf: Reader;
  /** For an unbounded model, a variable's part of a direction that stays feasible and improves the objective without end. */
  rayOf: Reader;
  /** A constraint's dual. That of `a.le(b)`, `a.ge(b)` or `a.eq(b)` is the optimum's rate of change as b rises. */
  dualOf<V = Value>(constraint: Constraint<V> | string): V;
  /** The room that is left in a constraint, which is negative if it is violated. For A >> B it is the matrix A - B. */
  slackOf(constraint: NormBound): number;
  slackOf<V = Value>(constraint: Constraint<V> | string): V;
  /** The status, the variables, and each constraint's slack and dual, as text. */
  toString(): string;
}

/** What each result was found for. The key is its `value`, which a copy of the result shares. */
const origins = new WeakMap<object, Contents>();

export function originOf(result: unknown): Contents | undefined {
  return origins.get((result as ModelResult | undefined)?.value as object);
}

export function toModelResult(contents: Contents, result: ProgramResult): ModelResult {
  const values = evaluatorAt(contents, result);
  const valuesOf = (node: Node): Float64Array => values.table(node).values;
  const index = once(() => indexOf(contents));
  const memberOf = (key: unknown): Member => {
    const members = index().members.get(key) ?? [];
    if (members.length > 1)
      throw new InputError(`${members.length} constraints are named "${key}": pass the one you mean`);
    if (members.length === 1) return members[0];
    const subject = typeof key === "string" ? `"${key}"` : "this";
    throw new InputError(`${subject} is not a constraint that the model had when it was solved`);
  };
  const byVariable = (what: string, point: () => ProgramValues, isGradient: boolean): Reader =>
    reader(contents, (node) => {
      const variable = index().variables.get(node);
      if (!variable) throw new InputError(`only a variable of the solved model has ${what}`);
      const own = unknownsOf(variable, point());
      if (variable.isPsd) return own;
      return unfold(
        node.shape,
        variable.fold,
        (cell, at, mirror) => own[cell] / (isGradient ? multiplicity(at, mirror) : 1),
      );
    });
  const ray = (): ProgramValues => {
    if (result.certificate?.kind === "primal_ray") return result.certificate;
    throw new InputError(`this result has no ray: its status is ${result.status}`);
  };
  const dualOf = (key: unknown): unknown => {
    const { constraint, parts } = memberOf(key);
    const duals = parts.map(({ requirement, start }) =>
      requirement.kind === "linear"
        ? unfold(requirement.node.shape, requirement.fold, (cell) => result.duals[start + cell][0])
        : result.duals[start],
    );
    return constraint.condition.dual?.(duals) ?? nest(duals[0], parts[0].requirement.node.shape);
  };
  const full = {
    ...result,
    value: reader(contents, valuesOf),
    reducedCostOf: byVariable("a reduced cost", () => result.reducedCosts, true),
    rayOf: byVariable("a part of the ray", ray, false),
    dualOf,
    slackOf: (key: unknown): unknown => memberOf(key).constraint.condition.slack(valuesOf),
    toString: (): string => printResult(contents, full),
  } as ModelResult;
  origins.set(full.value, contents);
  return full;
}

/** Evaluates expressions at a point, with the parameters that the model had. */
export function evaluatorAt(contents: Contents, point: ProgramValues): Evaluator {
  const variables = once(() => new Map(contents.variables.map((variable) => [variable.unknowns, variable])));
  return new Evaluator((node) => {
    if (node.op.kind === "parameter") return parameterOf(contents, node);
    const variable = variables().get(node);
    if (!variable) throw new InputError(`${describeLeaf(node)} was added after this result was found`);
    return unknownsOf(variable, point);
  });
}

export function unknownsOf({ isPsd, start, scalars }: Declaration, point: ProgramValues): Float64Array {
  return isPsd ? point.matrices[start] : point.scalars.subarray(start, start + scalars.length);
}

export function reader({ model }: Contents, read: (node: Node) => ArrayLike<number>): Reader {
  const ofNode = (node: Node): Value => {
    requireOwner(model, node);
    return nest(read(node), node.shape);
  };
  return ((expression: unknown) => {
    if (!isComplex(expression)) return ofNode(toNode(expression));
    const { re, im } = toParts(expression);
    return { re: ofNode(re), im: ofNode(im) };
  }) as Reader;
}

function indexOf({ variables, members }: Contents): {
  variables: Map<Node, Declaration>;
  members: Map<unknown, Member[]>;
} {
  const byKey = new Map<unknown, Member[]>();
  for (const member of members) {
    byKey.set(member.constraint, [member]);
    const namesakes = byKey.get(member.name);
    if (namesakes) namesakes.push(member);
    else byKey.set(member.name, [member]);
  }
  return { variables: new Map(variables.map((variable) => [variable.node, variable])), members: byKey };
}
