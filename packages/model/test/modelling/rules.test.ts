import { inspect } from "node:util";
import * as m from "@sdproj/model";
import { expect, it } from "vitest";
import { solver } from "../support.js";
import { expectRefusal } from "./support.js";

const model = new m.Model(solver);
const [x, y, t] = [model.vector("x", 2), model.vector("y", 2, { lower: 0 }), model.scalar("t")];
const [X, Z] = [model.matrix("X", 2, 2), model.complex("Z", 2, 2)];
const [free, gamma] = [model.parameter("free", 1), model.parameter("gamma", 1, { lower: 0 })];

// biome-ignore format: one case a line
it.each([
  [() => m.exp(gamma).times(x), "affine", "unknown"],
  [() => m.log(2).times(m.abs(x)), "convex", "nonnegative"],
  [() => m.norm1(x).times(gamma).plus(x.norm()), "convex", "nonnegative"],
  [() => m.sqrt(y).times(-2), "convex", "nonpositive"],
  [() => m.square(m.abs(x).plus(y)), "convex", "nonnegative"],
  [() => m.square(m.abs(x).plus(x)), "unknown", "nonnegative"],
  [() => m.square(m.minimum(x, 0)), "convex", "nonnegative"],
  [() => m.invPos(m.geoMean(y)), "convex", "nonnegative"],
  [() => m.power(m.abs(x).minus(1), 3), "unknown", "nonnegative"],
  [() => m.multiply([[1, 2], [0, 1]], m.log(x)), "concave", "unknown"],
  [() => m.cumsum(m.abs(model.vector("long", 50))), "convex", "nonnegative"],
  [() => m.diff(m.abs(x)), "unknown", "unknown"],
  [() => m.max(y.negate()), "convex", "nonpositive"],
  [() => m.sqrt(gamma.plus(1)), "constant", "nonnegative"],
])("finds the curvature and sign of case %#", (build, curvature, sign) => {
  expect(build()).toMatchObject({ curvature, sign });
});

// biome-ignore format: one case a line
it.each([
  [() => model.minimize(m.sqrt(m.sumSquares(x)).plus(t)), "sqrt(sumSquares(x)), in sqrt(sumSquares(x)) + t, breaks the rules of disciplined convex programming: sqrt is concave and increasing here, so its argument must be concave or affine, but sumSquares(x) is convex"],
  [() => m.abs(m.exp(t).minus(1)).le(1), "abs is convex and not monotone here, so its argument must be affine, but exp(t) - 1 is convex"],
  [() => m.invPos(m.abs(t)).le(1), "decreasing here, so its argument must be concave or affine"],
  [() => model.minimize(x.norm().minus(m.max(y))), "norm(x) is convex and the negative of max(y) is concave"],
  [() => model.minimize(m.abs(x).dot([1, -1])), "abs(x) is convex, so its coefficients must all have one known sign"],
  [() => model.minimize(m.norm1(x).times(free)), "a parameter gets a sign from bounds"],
  [() => model.minimize(m.log(t)), "log(t) is concave, so it cannot be minimized"],
  [() => model.thenMaximize(m.exp(t)), "exp(t) is convex, so it cannot be maximized"],
  [() => x.norm().ge(1), "norm(x) is convex, but the larger side of an inequality must be concave"],
  [() => x.norm().le(m.abs(t)), "abs(t) is convex, but the larger side"],
  [() => m.sqrt(t).le(1), "the smaller side of an inequality must be convex"],
  [() => t.eq(m.abs(x.at(0))), "abs(x[0]) is convex, but both sides of an equality must be affine"],
  [() => m.abs(t).between(1, 2), "cannot have a lower bound"],
  [() => m.abs(X).preceq(1), "a semidefinite constraint must be affine"],
  [() => x.plus(1).times(y), "cannot multiply x + 1 by y"],
  [() => x.over(t), "use invPos or quadOverLin"],
  [() => x.over([1, 0]), "holds zero"],
  [() => m.quadForm(x, [[1, 2], [2, 1]]), "is indefinite"],
  [() => m.quadForm(x, [[1e12, 0], [0, -1]]), "is indefinite"],
  [() => m.quadForm(x, [[0, 1], [1, 0]]), "is indefinite"],
  [() => m.quadForm(x, [[1, 1], [0, 1]]), "needs a symmetric matrix"],
  [() => m.quadForm(x, [[1]]), "cannot pair"],
  [() => m.lambdaMax(X), "lambdaMax needs a symmetric matrix"],
  [() => m.logDet(x), "needs a square matrix"],
  [() => Z.succeq(), "needs a Hermitian matrix"],
  [() => x.plus(Z), "take .re or .im"],
  [() => model.minimize(Z.trace()), "must be real"],
  [() => m.pNorm(x, 0), "other than 0"],
  [() => m.power(x, Number.NaN), "finite"],
  [() => m.sumLargest(x, 3), "at most 2"],
  [() => m.huber(x, 0), "must be positive"],
  [() => m.geoMean(x, [1, -1]), "must not be negative"],
  [() => m.max(x, y), "the axis"],
  [() => m.maximum(x), "two or more"],
  [() => x.reshape(3, 1), "cannot reshape"],
  [() => x.pick([0, 2]), "from 0 to 1, not 2"],
  [() => X.sum(2), "the axis"],
  [() => X.succeq([1, 1]), "cannot compare"],
  [() => m.diff(x, 2), "needs more than 2 entries"],
  [() => m.vstack([X, [1, 2, 3]]), "its place is"],
  [() => m.partialTrace(X, [2, 2], 0), "multiply to 4"],
  [() => m.multiply({ rows: 1, triplets: [[0, 0, 1], [0, 0, 2]] }, x), "given twice"],
  [() => m.multiply({ rows: 1, triplets: [[0, 2, 1]] }, x), "outside"],
  [() => X.plus({ start: [0, 2, 1], index: [0], value: [1] }), "start[2] is 1"],
  [() => X.plus({ start: [0, 2, 2], index: [1, 1], value: [1, 1] }), "given twice"],
  [() => X.plus({ start: [0, 1, 1], index: [2], value: [1] }), "from 0 to 1, not 2"],
  [() => X.plus({ start: [0, 1, 1], index: [0], value: [] }), "needs length 1"],
  [() => gamma.set(-1), "must lie from 0 to Infinity"],
  [() => gamma.set([1, 2]), "must be a number"],
  [() => model.parameter("x", 1), 'already has a variable "x"'],
  [() => model.parameter("q", x), "plain numbers"],
  [() => model.constrain(t.le(new m.Model(solver).parameter("q", 1))), 'parameter "q" belongs to another model'],
  [() => m.defineAtom({ name: "f", takes: "entries", curvature: "flat" }), "the curvature of f"],
])("refuses case %#", expectRefusal);

it("prints a model", () => {
  const model = new m.Model(solver);
  const [w, rho] = [model.vector("w", 3, { lower: 0 }), model.hermitian("rho", 2)];
  const gamma = model.parameter("gamma", 0.5, { lower: 0 });
  model.constrain(w.sum().eq(1), "budget");
  model.constrain(rho.succeq(), "state");
  model.constrain(w.slice(1).plus(1).times(2).between(0, [3, 4]));
  model.maximize(w.dot([1, 2, 3]).minus(m.sumSquares(m.multiply(m.identity(3), w)).times(gamma)));
  model.thenMinimize(m.huber(w.at(0), 2));
  expect(inspect([w.sum().le(1), rho, w])).toBe("[ sum(w) <= 1, rho, w ]");
  expect(inspect(model).split("\n")).toEqual([
    "maximize dot(w, [1, 2, 3]) - sumSquares(<3 x 3> @ w) * gamma",
    "then minimize huber(w[0], 2)",
    "subject to",
    "  budget: sum(w) == 1",
    "  state: rho >> 0",
    "  c2: 0 <= (w[1:3] + 1) * 2 <= [3, 4]",
    "variables",
    "  w: vector of 3, >= 0",
    "  rho.re: symmetric 2 x 2 matrix",
    "  rho.im: antisymmetric 2 x 2 matrix",
    "parameters",
    "  gamma = 0.5",
  ]);
});

it("abridges an expression too deep for recursion", () => {
  let long = t;
  for (let k = 0; k < 30_000; k++) long = m.maximum(long.plus(long), 0);
  expect(long.toString().length).toBeLessThan(1000);
});
