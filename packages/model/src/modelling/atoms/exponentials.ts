import type { ExpressionLike, ExpressionOf, Paired, ValueOf } from "../operand.js";
import { type Reduction, reduction } from "./axis.js";
import { addUp, clipped, defineAtom, type Unary, unary } from "./define.js";

/** e^x for each entry. */
export const exp: Unary = unary({
  name: "exp",
  curvature: "convex",
  monotonicity: "increasing",
  sign: "nonnegative",
  value: Math.exp,
  graph: (scope, x) => {
    const t = scope.vector(x.length);
    scope.cones("exponential", [t, 1, x]);
    return t;
  },
});

/** The natural logarithm of each entry, for x > 0. */
export const log: Unary = unary({
  name: "log",
  curvature: "concave",
  monotonicity: "increasing",
  value: Math.log,
  graph: (scope, x) => {
    const t = scope.vector(x.length);
    scope.cones("exponential", [x, 1, t]);
    return t;
  },
});

/** -x log x for each entry, for x >= 0. */
export const entropy: Unary = unary({
  name: "entropy",
  curvature: "concave",
  value: (x) => (clipped(x) === 0 ? 0 : -x * Math.log(x)),
  graph: (scope, x) => {
    const t = scope.vector(x.length);
    scope.cones("exponential", [1, x, t]);
    return t;
  },
});

const divergence = defineAtom({
  name: "relativeEntropy",
  takes: "entries",
  curvature: "convex",
  monotonicity: ["none", "decreasing"],
  value: (x, y) => {
    if (clipped(x) < 0 || clipped(y) < 0) return Number.NaN;
    // Where y is zero, so is x, up to the solver's error.
    return x <= 0 || (y <= 0 && clipped(-x) === 0) ? 0 : x * Math.log(x / clipped(y));
  },
  graph: (scope, x, y) => {
    const t = scope.vector(x.length);
    scope.cones("exponential", [y, x, t.negate()]);
    return t;
  },
});

/** x log(x / y) for each entry, for x >= 0 and y >= 0. */
export function relativeEntropy<A extends ExpressionLike, B extends ExpressionLike>(
  x: A,
  y: B,
): ExpressionOf<Paired<ValueOf<A>, B>>;
export function relativeEntropy(x: ExpressionLike, y: ExpressionLike): unknown {
  return divergence(x, y);
}

/** log(sum e^x). */
export const logSumExp: Reduction = reduction(
  defineAtom({
    name: "logSumExp",
    takes: "vectors",
    curvature: "convex",
    monotonicity: "increasing",
    value: (x) => {
      const most = x.reduce((a, b) => Math.max(a, b));
      return most + Math.log(addUp(x.map((entry) => Math.exp(entry - most))));
    },
    graph: (scope, x) => {
      const t = scope.scalar();
      scope.constrain(exp(x.minus(t)).sum().le(1));
      return t;
    },
  }),
);

/** log(1 + e^x) for each entry. */
export const logistic: Unary = unary({
  name: "logistic",
  curvature: "convex",
  monotonicity: "increasing",
  sign: "nonnegative",
  value: (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x))),
  graph: (scope, x) => {
    const t = scope.vector(x.length);
    scope.constrain(
      exp(t.negate())
        .plus(exp(x.minus(t)))
        .le(1),
    );
    return t;
  },
});
