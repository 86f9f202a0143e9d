import { show } from "../../checks.js";
import { InputError } from "../../input-error.js";
import type { ComplexLike } from "../complex.js";
import { Scalar, type Vector } from "../expression.js";
import { normNode } from "../graph/norm.js";
import { type ExpressionLike, toNode } from "../operand.js";
import { abs, magnitudes } from "./abs.js";
import { alongAxis, type Reduction, reduction } from "./axis.js";
import { addUp, clipped, defineAtom } from "./define.js";

const norm = {
  takes: "vectors",
  curvature: "convex",
  monotonicity: "magnitude",
  sign: "nonnegative",
} as const;

const sumOfMagnitudes = defineAtom({
  ...norm,
  name: "norm1",
  value: (x) => addUp(x.map(Math.abs)),
  graph: (_, x) => abs(x).sum(),
});

const largestMagnitude = defineAtom({
  ...norm,
  name: "normInf",
  value: (x) => x.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0),
  graph: (scope, x) => {
    const t = scope.scalar();
    scope.constrain(x.le(t));
    scope.constrain(x.plus(t).ge(0));
    return t;
  },
});

/** The sum of the absolute values of all entries. */
export const norm1: Reduction<ComplexLike> = reduction((x) =>
  sumOfMagnitudes(magnitudes(x)),
) as Reduction<ComplexLike>;

/** The greatest absolute value of an entry. */
export const normInf: Reduction<ComplexLike> = reduction((x) =>
  largestMagnitude(magnitudes(x)),
) as Reduction<ComplexLike>;

/** (sum |x|^p)^(1/p) over all entries, or along an axis. For p < 1 it is concave, and needs x >= 0. */
export function pNorm(x: ComplexLike, p: number): Scalar;
export function pNorm(X: ComplexLike, p: number, axis: 0 | 1): Vector;
export function pNorm(x: ComplexLike, p: number, axis?: 0 | 1): unknown {
  if (p !== Infinity && (!Number.isFinite(p) || p === 0))
    throw new InputError(`pNorm needs a finite p other than 0, or Infinity, not ${show(p)}`);
  return alongAxis(magnitudes(x), axis, normOfOrder(p));
}

function normOfOrder(p: number): (x: ExpressionLike) => Scalar {
  if (p === 1) return sumOfMagnitudes;
  if (p === 2) return (x) => new Scalar(normNode(toNode(x), false));
  if (p === Infinity) return largestMagnitude;
  return defineAtom({
    ...norm,
    ...(p < 1 && { curvature: "concave", monotonicity: "increasing" }),
    name: "pNorm",
    settings: [p],
    value: (x) => {
      const sizes = x.map(p > 1 ? Math.abs : clipped);
      if (sizes.some((size) => size < 0)) return Number.NaN;
      // Dividing by the entry that dominates keeps the powers from overflowing.
      const scale = sizes.reduce((a, b) => (p > 0 ? Math.max(a, b) : Math.min(a, b)));
      return scale === 0 ? 0 : scale * addUp(sizes.map((size) => (size / scale) ** p)) ** (1 / p);
    },
    graph: (scope, x) => {
      // Each share r is |x|^p t^(1 - p) at the optimum.
      const [t, r] = [scope.scalar(), scope.vector(x.length)];
      scope.constrain(r.sum().eq(t));
      if (p > 1) scope.cones("power", [r, t, x], [1, p - 1]);
      else if (p > 0) scope.cones("power", [x, t, r], [p, 1 - p]);
      else scope.cones("power", [r, x, t], [1, -p]);
      return t;
    },
  });
}
