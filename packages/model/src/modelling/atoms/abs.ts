import { type ComplexLike, type ComplexParts, isComplex, toParts } from "../complex.js";
import { wrap } from "../expression.js";
import type { ExpressionLike, ExpressionOf, ValueOf } from "../operand.js";
import { defineAtom } from "./define.js";

const magnitude = {
  name: "abs",
  curvature: "convex",
  monotonicity: "magnitude",
  sign: "nonnegative",
} as const;

const realAbs = defineAtom({
  ...magnitude,
  takes: "entries",
  value: Math.abs,
  graph: (scope, x) => {
    const t = scope.vector(x.length);
    scope.constrain(t.ge(x));
    scope.constrain(t.plus(x).ge(0));
    return t;
  },
});

const modulus = defineAtom({
  ...magnitude,
  takes: "entries",
  value: Math.hypot,
  graph: (scope, re, im) => {
    const t = scope.vector(re.length);
    scope.cones("second_order", [t, re, im]);
    return t;
  },
});

/** The absolute value, or the modulus, of each entry. */
export function abs<T extends ExpressionLike>(x: T | ComplexParts<T>): ExpressionOf<ValueOf<T>>;
export function abs(x: ComplexLike): unknown {
  if (!isComplex(x)) return realAbs(x);
  const { re, im } = toParts(x);
  return modulus(wrap<ExpressionLike>(re), wrap(im));
}

/** Real entries with the same absolute values. */
export function magnitudes(x: ComplexLike): ExpressionLike {
  return isComplex(x) ? abs(x) : x;
}
