import {
  isList,
  requireList,
  requireNumbers,
  requireSymmetric,
  requireWeights,
  SYMMETRY_TOLERANCE,
} from "../checks.js";
import { InputError } from "../input-error.js";
import { Complex, isComplex, toParts } from "./complex.js";
import type { ModelTarget } from "./constraint.js";
import { type Contents, type Member, parameterOf } from "./contents.js";
import { Expression } from "./expression.js";
import { describeLeaf, requireCurvature, requireOwner } from "./graph/dcp.js";
import { Evaluator } from "./graph/evaluate.js";
import type { Fold } from "./graph/fold.js";
import { broadcast } from "./graph/maps.js";
import { modelOf, type Node } from "./graph/node.js";
import { describeShape, isSameShape, type Shape } from "./graph/shape.js";
import { ZERO } from "./graph/sign.js";
import { describe } from "./graph/text.js";
import { type ModelResult, originOf, unknownsOf } from "./model-result.js";
import { readNumbers } from "./read-numbers.js";
import type { Declaration } from "./variable.js";

/** A target and a weight for each entry. */
export interface Pull {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

/** The terms of the distance. A variable that has no pull is left out of it. */
export interface Pulls {
  readonly variables: Map<Declaration, Pull>;
  readonly expressions: (Pull & { readonly node: Node })[];
  readonly duals: Map<Member, Pull>;
}

export function readTargets(contents: Contents, targets: unknown, ignore: unknown): Pulls {
  const list = originOf(targets) ? [targets] : targets;
  requireList("targets", list);
  const [earlier, ...more] = Array.from(list as unknown[]).filter(originOf) as ModelResult[];
  if (more.length > 0) throw new InputError("the targets may hold only one earlier result");
  const variables = new Map(contents.variables.map((variable) => [variable.node, variable]));
  const pulls: Pulls = { variables: new Map(), expressions: [], duals: new Map() };
  const mentioned = new Set<Node>();
  const members = new Map<unknown, Member>(contents.members.map((member) => [member.constraint, member]));
  for (const { subject, value, weight } of Array.from(list as ModelTarget[])
    .filter((item) => !originOf(item))
    .flatMap(realTargets)) {
    const member = members.get(subject);
    if (member) {
      if (pulls.duals.has(member)) throw new InputError(`"${member.name}" has two targets`);
      pulls.duals.set(member, readDualPull(member, value, weight));
      continue;
    }
    if (!(subject instanceof Expression) || !isOwn(contents, subject.node))
      throw new InputError(
        "each target must come from `near` on an expression or a constraint of this model",
      );
    const { node } = subject;
    requireCurvature(node, ZERO, "but only an affine expression can have a target");
    const variable = variables.get(node);
    const name = variable?.name ?? describe(node);
    const numbers = numbersOf(contents, `the target of "${name}"`, node, value);
    const pull = readPull(name, node.shape, variable?.fold ?? 0, numbers, weight);
    if (variable && pulls.variables.has(variable)) throw new InputError(`"${name}" has two targets`);
    // A program has one weight for a whole psd matrix.
    if (variable && (!variable.isPsd || pull.weights.every((share) => share === pull.weights[0])))
      pulls.variables.set(variable, pull);
    else pulls.expressions.push({ node, ...pull });
    mentioned.add(node);
  }
  for (const node of mentioned) for (const arg of node.args) mentioned.add(arg);
  const ignored = ignore === "others" ? new Set(contents.variables) : readIgnored(variables, ignore, pulls);
  const before = earlier && earlierValues(contents, earlier, true);
  for (const variable of contents.variables) {
    if (mentioned.has(variable.unknowns)) continue;
    const { node, name } = variable;
    const isKnown = earlier && namesOf(earlier).has(name);
    if (ignored.has(variable) && !(ignore === "others" && isKnown)) continue;
    const values = before ? before.table(node).values : new Float64Array(node.size);
    pulls.variables.set(variable, { values, weights: new Float64Array(node.size).fill(1) });
  }
  if (earlier && !contents.variables.some(({ name }) => namesOf(earlier).has(name)))
    throw new InputError("the earlier result has no variable with the name of one in this model");
  return pulls;
}

function isOwn({ model }: Contents, { owner, stranger }: Node): boolean {
  return owner !== undefined && modelOf(owner) === model && !stranger;
}

/** A target on a complex expression is one on each part. */
function realTargets(target: ModelTarget): ModelTarget[] {
  const { subject, value, weight } = target ?? {};
  if (!(subject instanceof Complex)) return [{ subject, value, weight }];
  const parts = isComplex(value) ? value : { re: value, im: originOf(value) ? value : 0 };
  return (["re", "im"] as const)
    .filter((key) => !subject[key].node.isConstant)
    .map((key) => ({ subject: subject[key], value: parts[key], weight }));
}

function readIgnored(
  variables: ReadonlyMap<Node, Declaration>,
  ignore: unknown,
  pulls: Pulls,
): Set<Declaration> {
  const fault = new InputError('`ignore` must be "others" or a list of this model\'s variables');
  if (!isList(ignore)) throw fault;
  const nodes = Array.from(ignore).flatMap((item) =>
    item instanceof Complex ? Object.values(toParts(item)) : [(item as Expression<number>)?.node],
  );
  return new Set(
    nodes.map((node) => {
      const variable = variables.get(node);
      if (!variable) throw fault;
      if (pulls.variables.has(variable))
        throw new InputError(`"${variable.name}" has a target and is also ignored`);
      return variable;
    }),
  );
}

/** The numbers of a target, which may be given as a constant expression or as an earlier result. */
function numbersOf(contents: Contents, what: string, node: Node, value: unknown): Float64Array {
  if (originOf(value)) return earlierValues(contents, value as ModelResult, false).table(node).values;
  if (!(value instanceof Expression)) return readNumbers(what, value, node.shape);
  const given: Node = value.node;
  requireOwner(contents.model, given);
  if (!given.isConstant) throw new InputError(`${what} holds variables: ask for their difference near 0`);
  if (given.shape.length > 0 && !isSameShape(given.shape, node.shape))
    throw new InputError(`${what} must be ${describeShape(node.shape)}, not ${describeShape(given.shape)}`);
  return new Evaluator((leaf) => parameterOf(contents, leaf)).table(broadcast(given, node.shape)).values;
}

const names = new WeakMap<Contents, Map<string, Declaration>>();

function namesOf(result: ModelResult): Map<string, Declaration> {
  const origin = originOf(result) as Contents;
  const known = names.get(origin) ?? new Map(origin.variables.map((variable) => [variable.name, variable]));
  names.set(origin, known);
  return known;
}

/** Evaluates this model's expressions at an earlier result. Variables go by name, so it may be another model's. */
function earlierValues(contents: Contents, result: ModelResult, isNewZero: boolean): Evaluator {
  if (result.status.endsWith("infeasible"))
    throw new InputError(`a result with status ${result.status} has no point to serve as a target`);
  return new Evaluator((node) => {
    if (node.op.kind === "parameter") return parameterOf(contents, node);
    const variable = namesOf(result).get(node.text);
    if (!variable && isNewZero) return new Float64Array(node.size);
    if (!variable) throw new InputError(`the earlier result has no ${describeLeaf(node)}`);
    if (!isSameShape(variable.unknowns.shape, node.shape))
      throw new InputError(`${describeLeaf(node)} has another shape or kind in the earlier result`);
    return unknownsOf(variable, result);
  });
}

function readDualPull({ name, parts, constraint }: Member, value: unknown, weight: unknown): Pull {
  if (constraint.condition.dual)
    throw new InputError(`the dual of the complex constraint "${name}" cannot have a target`);
  const [{ requirement }] = parts;
  const { shape } = requirement.node;
  // A cone's dual has one weight.
  if (requirement.kind !== "linear") readNumbers(`the weight of "${name}"`, weight, []);
  const fold = requirement.kind === "linear" ? requirement.fold : requirement.kind === "psd" ? 1 : 0;
  return readPull(name, shape, fold, readNumbers(`the target of "${name}"`, value, shape), weight);
}

function readPull(name: string, shape: Shape, fold: Fold, values: Float64Array, weight: unknown): Pull {
  const [ofTarget, ofWeight] = [`the target of "${name}"`, `the weight of "${name}"`];
  const weights = readNumbers(ofWeight, weight, shape);
  requireNumbers(ofTarget, values);
  requireWeights(ofWeight, weights, weights.length);
  if (fold === 1) requireSymmetric(ofTarget, values, shape[0]);
  if (fold === -1) requireAntisymmetric(ofTarget, values, shape[0]);
  if (fold !== 0) requireSymmetric(ofWeight, weights, shape[0]);
  return { values, weights };
}

function requireAntisymmetric(what: string, values: Float64Array, n: number): void {
  // It is the imaginary part of a Hermitian matrix, and may be nothing but the rounding of a real part near 1.
  const allowed = SYMMETRY_TOLERANCE * values.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  const at = values.findIndex(
    (value, k) => Math.abs(value + values[(k % n) * n + Math.floor(k / n)]) > allowed,
  );
  if (at >= 0) throw new InputError(`${what} is not antisymmetric at (${Math.floor(at / n)}, ${at % n})`);
}
