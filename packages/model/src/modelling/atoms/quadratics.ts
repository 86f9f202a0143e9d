import { requireFinite } from "../../checks.js";
import { InputError } from "../../input-error.js";
import { type ComplexLike, isComplex, toParts } from "../complex.js";
import { Scalar } from "../expression.js";
import { joined } from "../graph/maps.js";
import { normNode } from "../graph/norm.js";
import {
  type ExpressionLike,
  type ExpressionOf,
  type ScalarLike,
  scalarNode,
  toNode,
  type ValueOf,
} from "../operand.js";
import { abs } from "./abs.js";
import { addUp, defineAtom, unary } from "./define.js";
import { square } from "./powers.js";

/** The sum of the squares of all entries, or of their moduli. */
export function sumSquares(x: ComplexLike): Scalar {
  return new Scalar(
    normNode(isComplex(x) ? joined(Object.values(toParts(x))) : toNode(x), true, "sumSquares"),
  );
}

const ratio = defineAtom({
  name: "quadOverLin",
  takes: "vectors",
  curvature: "convex",
  monotonicity: ["magnitude", "decreasing"],
  sign: "nonnegative",
  value: (x, [y]) => {
    const squares = addUp(x.map((entry) => entry ** 2));
    return y > 0 ? squares / y : squares === 0 && y === 0 ? 0 : Infinity;
  },
  graph: (scope, x, y) => {
    const t = scope.scalar();
    scope.cones("rotated", [t, y.at(0).times(0.5), ...x]);
    return t;
  },
});

/** sumSquares(x) / y, for a scalar y > 0. */
export function quadOverLin(x: ExpressionLike, y: ScalarLike): Scalar {
  const divisor = new Scalar(scalarNode("the divisor of quadOverLin", y));
  return typeof y === "number" && y > 0 ? sumSquares(x).over(y) : ratio(x, divisor);
}

/** For each entry, x^2 up to |x| = M, and 2M |x| - M^2 beyond. */
export function huber<T extends ExpressionLike>(x: T, M = 1): ExpressionOf<ValueOf<T>> {
  requireFinite("the threshold of huber", M);
  if (M <= 0) throw new InputError(`the threshold of huber must be positive, not ${M}`);
  return unary({
    name: "huber",
    settings: [M],
    curvature: "convex",
    monotonicity: "magnitude",
    sign: "nonnegative",
    value: (x) => (Math.abs(x) <= M ? x ** 2 : M * (2 * Math.abs(x) - M)),
    graph: (scope, x) => {
      const inner = scope.vector(x.length);
      return square(inner).plus(abs(x.minus(inner)).times(2 * M));
    },
  })(x);
}
