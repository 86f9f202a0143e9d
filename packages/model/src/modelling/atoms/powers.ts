import { requireFinite, requireWeights } from "../../checks.js";
import { InputError } from "../../input-error.js";
import { type Scalar, wrap } from "../expression.js";
import { broadcast } from "../graph/maps.js";
import { numberNode } from "../graph/node.js";
import { MINUS } from "../graph/sign.js";
import { type ExpressionLike, type ExpressionOf, toNode, type ValueOf } from "../operand.js";
import { addUp, clipped, defineAtom, type Unary, unary } from "./define.js";

// The exponents 2, 1/2 and -1 need only rotated cones, which every solver has.

/** The square of each entry. */
export const square: Unary = unary({
  name: "square",
  curvature: "convex",
  monotonicity: "magnitude",
  sign: "nonnegative",
  quadratic: {},
  value: (x) => x ** 2,
  graph: (scope, x) => {
    const t = scope.vector(x.length);
    scope.cones("rotated", [t, 0.5, x]);
    return t;
  },
});

/** The square root of each entry, for x >= 0. */
export const sqrt: Unary = unary({
  name: "sqrt",
  curvature: "concave",
  monotonicity: "increasing",
  sign: "nonnegative",
  value: (x) => Math.sqrt(clipped(x)),
  graph: (scope, x) => {
    const t = scope.vector(x.length);
    scope.cones("rotated", [x, 0.5, t]);
    return t;
  },
});

/** 1 / x for each entry, for x > 0. */
export const invPos: Unary = unary({
  name: "invPos",
  curvature: "convex",
  monotonicity: "decreasing",
  sign: "nonnegative",
  value: (x) => (x > 0 ? 1 / x : Infinity),
  graph: (scope, x) => {
    const t = scope.vector(x.length);
    scope.cones("rotated", [t, x, Math.SQRT2]);
    return t;
  },
});

/** x^p for each entry: concave for 0 < p < 1, and otherwise convex. It needs x >= 0 unless p is 1 or 0, 2, 4 and so on. */
export function power<T extends ExpressionLike>(x: T, p: number): ExpressionOf<ValueOf<T>> {
  requireFinite("the exponent", p);
  const node = toNode(x);
  const base = wrap<T>(node);
  if (p === 0) return wrap(broadcast(numberNode(1), node.shape));
  if (p === 1) return wrap(node);
  if (p === 2 || p === 0.5 || p === -1) return (p === 2 ? square : p === -1 ? invPos : sqrt)(base);
  const isEven = p > 0 && p % 2 === 0;
  // Where a convex argument may be negative, its graph's variable would slip past the domain x >= 0.
  const rising = p < 1 || !(node.sign & MINUS) ? "increasing" : "none";
  return unary({
    name: "power",
    settings: [p],
    curvature: p > 0 && p < 1 ? "concave" : "convex",
    monotonicity: isEven ? "magnitude" : p < 0 ? "decreasing" : rising,
    sign: "nonnegative",
    value: (x) => (isEven ? x ** p : clipped(x) < 0 ? Number.NaN : clipped(x) ** p),
    graph: (scope, x) => {
      const t = scope.vector(x.length);
      if (p > 1) scope.cones("power", [t, 1, x], [1, p - 1]);
      else if (p > 0) scope.cones("power", [x, 1, t], [p, 1 - p]);
      else scope.cones("power", [t, x, 1], [1, -p]);
      if (p > 1 && !isEven && node.sign & MINUS) scope.constrain(x.ge(0));
      return t;
    },
  })(base);
}

/** The geometric mean of all entries, for x >= 0. The weights are exponents, and are divided by their sum. */
export function geoMean(x: ExpressionLike, weights?: ArrayLike<number>): Scalar {
  const node = toNode(x);
  if (weights !== undefined) requireWeights("the weights of geoMean", weights, node.size);
  const all = weights ? Array.from(weights) : new Array<number>(node.size).fill(1);
  const used = all.flatMap((weight, k) => (weight > 0 ? [k] : []));
  if (used.length === 0) throw new InputError("the weights of geoMean must not all be zero");
  const exponents = used.map((k) => all[k]);
  return defineAtom({
    name: "geoMean",
    takes: "vectors",
    curvature: "concave",
    monotonicity: "increasing",
    sign: "nonnegative",
    value: (x) => Math.exp(addUp(used.map((k) => all[k] * Math.log(clipped(x[k])))) / addUp(exponents)),
    graph: (scope, x) => {
      const [t, factors] = [scope.scalar(), x.pick(used)];
      if (used.length === 2 && exponents[0] === exponents[1])
        scope.cones("rotated", [...factors, t.times(Math.SQRT2)]);
      else scope.cones("power", [...factors, t], exponents);
      return t;
    },
  })(wrap(node));
}
