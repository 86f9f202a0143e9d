import { requireFinite } from "../../checks.js";
import { InputError } from "../../input-error.js";
import { type Scalar, wrap } from "../expression.js";
import type { Node } from "../graph/node.js";
import { MINUS, PLUS, type Sign } from "../graph/sign.js";
import { type ExpressionLike, type ExpressionOf, type Paired, toNode, type ValueOf } from "../operand.js";
import { type Reduction, reduction } from "./axis.js";
import { addUp, defineAtom, type EntrywiseAtom, type Unary, unary } from "./define.js";

/** 1 for the greatest, and -1 for the least. */
type Extreme = 1 | -1;

function rules(
  name: string,
  side: Extreme,
  args: readonly Node[],
): Pick<EntrywiseAtom, "name" | "curvature" | "monotonicity" | "sign"> {
  const [toward, away]: Sign[] = side === 1 ? [PLUS, MINUS] : [MINUS, PLUS];
  const signs =
    side === 1 ? (["nonnegative", "nonpositive"] as const) : (["nonpositive", "nonnegative"] as const);
  const sign = args.some((arg) => !(arg.sign & away))
    ? signs[0]
    : args.every((arg) => !(arg.sign & toward))
      ? signs[1]
      : undefined;
  return { name, curvature: side === 1 ? "convex" : "concave", monotonicity: "increasing", sign };
}

function extremeOf(values: readonly number[], side: Extreme): number {
  return values.reduce((a, b) => (side === 1 ? Math.max(a, b) : Math.min(a, b)));
}

function overEntries(name: string, side: Extreme, x: ExpressionLike): Scalar {
  const node = toNode(x);
  return defineAtom({
    ...rules(name, side, [node]),
    takes: "vectors",
    value: (values) => extremeOf(values, side),
    graph: (scope, x) => {
      const t = scope.scalar();
      scope.constrain(side === 1 ? x.le(t) : x.ge(t));
      return t;
    },
  })(wrap(node));
}

function overArguments(name: string, side: Extreme, inputs: readonly ExpressionLike[]): unknown {
  if (inputs.length < 2)
    throw new InputError(`${name} takes two or more arguments; ${name.slice(0, 3)} takes one`);
  const nodes = inputs.map((input) => toNode(input));
  const [first, ...rest] = nodes.map((node) => wrap<ExpressionLike>(node));
  return defineAtom({
    ...rules(name, side, nodes),
    takes: "entries",
    value: (...values) => extremeOf(values, side),
    graph: (scope, ...args) => {
      const t = scope.vector(args[0].length);
      for (const x of args) scope.constrain(side === 1 ? x.le(t) : x.ge(t));
      return t;
    },
  })(first, ...rest);
}

/** The greatest entry. `maximum` compares expressions entry by entry. */
export const max: Reduction = reduction((x) => overEntries("max", 1, x));

/** The least entry. `minimum` compares expressions entry by entry. */
export const min: Reduction = reduction((x) => overEntries("min", -1, x));

/** The greatest of the arguments, entry by entry. */
export function maximum<A extends ExpressionLike, B extends ExpressionLike>(
  a: A,
  b: B,
  ...more: ExpressionLike[]
): ExpressionOf<Paired<ValueOf<A>, B>>;
export function maximum(...args: ExpressionLike[]): unknown {
  return overArguments("maximum", 1, args);
}

/** The least of the arguments, entry by entry. */
export function minimum<A extends ExpressionLike, B extends ExpressionLike>(
  a: A,
  b: B,
  ...more: ExpressionLike[]
): ExpressionOf<Paired<ValueOf<A>, B>>;
export function minimum(...args: ExpressionLike[]): unknown {
  return overArguments("minimum", -1, args);
}

function part(name: string, side: Extreme): Unary {
  return unary({
    name,
    curvature: "convex",
    monotonicity: side === 1 ? "increasing" : "decreasing",
    sign: "nonnegative",
    value: (x) => Math.max(side * x, 0),
    graph: (scope, x) => {
      const t = scope.vector(x.length, 0);
      scope.constrain(t.ge(x.times(side)));
      return t;
    },
  });
}

/** max(x, 0) for each entry. */
export const pos: Unary = part("pos", 1);

/** max(-x, 0) for each entry. */
export const neg: Unary = part("neg", -1);

function sumOfExtremes(name: string, side: Extreme, x: ExpressionLike, k: number): Scalar {
  const node = toNode(x);
  requireFinite(`the count of ${name}`, k);
  if (k <= 0 || k > node.size)
    throw new InputError(`${name} needs a count above 0 and at most ${node.size}, not ${k}`);
  return defineAtom({
    ...rules(name, side, [node]),
    takes: "vectors",
    settings: [k],
    value: (values) =>
      addUp(
        values
          .sort((a, b) => side * (b - a))
          .slice(0, Math.ceil(k))
          .map((value, rank) => value * Math.min(1, k - rank)),
      ),
    graph: (scope, x) => {
      if (k === x.length) return x.sum();
      const level = scope.scalar();
      return level.times(k).plus((side === 1 ? pos : neg)(x.minus(level)).sum().times(side));
    },
  })(wrap(node));
}

/** The sum of the k greatest entries. A fraction counts that share of the next. */
export function sumLargest(x: ExpressionLike, k: number): Scalar {
  return sumOfExtremes("sumLargest", 1, x, k);
}

/** The sum of the k least entries. A fraction counts that share of the next. */
export function sumSmallest(x: ExpressionLike, k: number): Scalar {
  return sumOfExtremes("sumSmallest", -1, x, k);
}
