import * as m from "@sdproj/model";
import { describe, expect, it } from "vitest";
import { expectNear, solver } from "../support.js";
import { expectRefusal, pinned, standardOnly } from "./support.js";

const { E, LN2, SQRT2, log, sqrt } = Math;
const [v, p] = [
  [3, -4, 0.5],
  [1, 4, 2],
];
// biome-ignore format: matrices read best on one line
const [S, W, H] = [[[2, 1], [1, 2]], [[3, 0, 0], [4, 5, 0]], { re: [[2, 0], [0, 2]], im: [[0, 1], [-1, 0]] }];
const z = { re: [3, 0], im: [4, -2] };
const symmetric = (X) => X.plus(X.transpose()).times(0.5);
const hermitian = (X) => X.plus(X.adjoint()).times(0.5);

// biome-ignore format: one case a line
const SYMMETRIC_CONES = [
  ["abs", m.abs, [v], [3, 4, 0.5]],
  ["complex abs", m.abs, [z], [5, 2]],
  ["pos", m.pos, [v], [3, 0, 0.5]],
  ["neg", m.neg, [v], [0, 4, 0]],
  ["max", m.max, [v], 3],
  ["min", m.min, [v], -4],
  ["max of columns", (X) => m.max(X, 0), [W], [4, 5, 0]],
  ["min of rows", (X) => m.min(X, 1), [S], [1, 1]],
  ["maximum", (x, y) => m.maximum(x, y, 2.5), [v, p], [3, 4, 2.5]],
  ["minimum", m.minimum, [v, 1], [1, -4, 0.5]],
  ["norm1", m.norm1, [v], 7.5],
  ["complex norm1", m.norm1, [z], 7],
  ["normInf", m.normInf, [v], 4],
  ["2-norms of columns", (X) => m.pNorm(X, 2, 0), [W], [5, 5, 0]],
  ["complex norm", (x) => x.norm(), [z], sqrt(29)],
  ["sumSquares", m.sumSquares, [v], 25.25],
  ["complex sumSquares", m.sumSquares, [z], 29],
  ["square", m.square, [v], [9, 16, 0.25]],
  ["sqrt", m.sqrt, [p], [1, 2, SQRT2]],
  ["invPos", m.invPos, [p], [1, 0.25, 0.5]],
  ["geoMean of two", m.geoMean, [[2, 8]], 4],
  ["quadForm", (x) => m.quadForm(x, S), [[1, 2]], 14],
  ["singular quadForm", (x) => m.quadForm(x, [[1, 2, 0], [2, 4, 0], [0, 0, 0]]), [v], 25],
  ["concave quadForm", (x) => m.quadForm(x, { triplets: [[0, 0, -2], [0, 1, 1], [1, 1, -2]], symmetric: true }), [[1, 2]], -6],
  ["quadForm of a slice twice", (x) => m.quadForm(x.pick([0, 0]), S), [v], 54],
  ["quadForm in its matrix", (P) => m.quadForm([1, 2], P), [S], 14],
  ["quadOverLin", m.quadOverLin, [v, 2], 12.625],
  ["huber", (x) => m.huber(x, 2), [v], [8, 12, 0.25]],
  ["sumLargest", (x) => m.sumLargest(x, 2), [v], 3.5],
  ["sumLargest of a fraction", (x) => m.sumLargest(x, 1.5), [v], 3.25],
  ["sumSmallest", (x) => m.sumSmallest(x, 2), [v], -3.5],
  ["lambdaMax", (X) => m.lambdaMax(symmetric(X)), [S], 3],
  ["lambdaMin", (X) => m.lambdaMin(symmetric(X).minus([[3, 0], [0, 3]])), [S], -2],
  ["complex lambdaMin", (X) => m.lambdaMin(hermitian(X)), [H], 1],
  ["sigmaMax", m.sigmaMax, [W], sqrt(45)],
  ["nuclearNorm", m.nuclearNorm, [W], sqrt(45) + sqrt(5)],
  ["complex nuclearNorm", m.nuclearNorm, [H], 4],
  ["matrixFrac", (x, P) => m.matrixFrac(x, symmetric(P)), [[1, 2], S], 2],
  ["matrixFrac of a matrix", (X) => m.matrixFrac(X, S), [S], 4],
  ["a composition", (x) => m.square(m.pos(m.abs(x).minus(1))).plus(m.invPos(m.sqrt(m.min(x).plus(8)))), [v], [4.5, 9.5, 0.5]],
];

// biome-ignore format: one case a line
const OTHER_CONES = [
  ["exp", m.exp, [[0, 1, -2]], [1, E, E ** -2]],
  ["log", m.log, [p], [0, 2 * LN2, LN2]],
  ["entropy", m.entropy, [p], [0, -8 * LN2, -2 * LN2]],
  ["relativeEntropy", m.relativeEntropy, [p, 2], [-LN2, 4 * LN2, 0]],
  ["logSumExp", m.logSumExp, [[0, LN2, log(5)]], 3 * LN2],
  ["logSumExp of rows", (X) => m.logSumExp(X, 1), [[[0, 0], [LN2, LN2]]], [LN2, 2 * LN2]],
  ["logistic", m.logistic, [[0, log(3), -log(3)]], [LN2, 2 * LN2, log(4 / 3)]],
  ["power 3", (x) => m.power(x, 3), [p], [1, 64, 8]],
  ["power 4", (x) => m.power(x, 4), [[-2, 0.5]], [16, 1 / 16]],
  ["power 1/4", (x) => m.power(x, 0.25), [[16, 81]], [2, 3]],
  ["power -3/2", (x) => m.power(x, -1.5), [[4, 0.25]], [1 / 8, 8]],
  ["3-norm", (x) => m.pNorm(x, 3), [[3, -4, 5]], 6],
  ["1/2-norm", (x) => m.pNorm(x, 0.5), [[1, 4, 9]], 36],
  ["-1-norm", (x) => m.pNorm(x, -1), [[2, 3, 6]], 1],
  ["geoMean", m.geoMean, [p], 2],
  ["weighted geoMean", (x) => m.geoMean(x, [3, 0, 1]), [[16, 7, 81]], 24],
  ["logDet", (X) => m.logDet(symmetric(X)), [S], log(3)],
  ["complex logDet", (X) => m.logDet(hermitian(X)), [H], log(3)],
];

/** The atom's value, and the optimum of its graph, which is tight at fixed arguments. */
async function check(withSolver, atom, args, expected) {
  const model = new m.Model(withSolver);
  const expression = atom(...args.map((value, k) => pinned(model, `x${k}`, value)));
  const values = [expected].flat();
  // Unequal weights tell the entries apart.
  const objective = expression.reshape(values.length).dot(values.map((_, k) => k + 1));
  model[expression.curvature === "concave" ? "maximize" : "minimize"](objective);
  const result = await model.solve({ tolerance: 1e-8 });
  expect(result.status, result.message).toBe("optimal");
  expectNear(result.value(expression), expected, 5);
  expectNear(
    result.objective,
    values.reduce((sum, value, k) => sum + (k + 1) * value, 0),
    4,
  );
}

it.each([...SYMMETRIC_CONES, ...OTHER_CONES])("%s has its closed form", (_, atom, args, expected) =>
  check(solver, atom, args, expected),
);

it.each(SYMMETRIC_CONES)("%s has its closed form in the standard form", (_, atom, args, expected) =>
  check(standardOnly, atom, args, expected),
);

it("keeps an odd power to its domain", async () => {
  const model = new m.Model(solver);
  const x = model.scalar("x");
  model.minimize(m.power(x, 3).plus(x));
  expectNear((await model.solve()).value(x), 0);
});

it("gives an atom's variables no weight and no dimension", async () => {
  // Inside the bound, the variables that stand for |x| are free to move.
  const model = new m.Model(solver);
  const x = model.vector("x", 2);
  model.constrain(m.norm1(x).le(10));
  model.constrain(x.sum().eq(2));
  const result = await model.project({ targets: [x.near([3, 1])] });
  expect(result).toMatchObject({ status: "optimal", primal: { dimension: 1 } });
  expectNear([result.value(x), result.primal.distance], [2, 0, SQRT2]);
});

it("factors a large sparse Laplacian without writing it out", () => {
  const n = 20_000;
  const triplets = Array.from({ length: n }, (_, i) => [
    [i, i, 2],
    [i, (i + 1) % n, -1],
  ]).flat();
  const model = new m.Model(solver);
  const x = model.vector("x", n);
  model.constrain(m.quadForm(x, { triplets, symmetric: true }).le(1));
  const [, { forms }] = model.toProgram().constraints;
  // At x = 0, 1, ..., the differences around the cycle are 1, but for one of n - 1.
  const squares = forms.slice(2).map(({ scalars }) => scalars.reduce((sum, [k, a]) => sum + a * k, 0) ** 2);
  expect(squares.reduce((a, b) => a + b)).toBe(n - 1 + (n - 1) ** 2);
});

describe("a user's atom", () => {
  const deadZone = m.defineAtom({
    name: "deadZone",
    takes: "entries",
    curvature: "convex",
    monotonicity: "magnitude",
    sign: "nonnegative",
    value: (x) => Math.max(Math.abs(x) - 1, 0),
    graph: (scope, x) => {
      const inside = scope.vector(x.length);
      scope.constrain(inside.between(-1, 1));
      return m.abs(x.minus(inside));
    },
  });

  it("composes with the others", () => check(solver, (x) => m.square(deadZone(m.abs(x))), [v], [4, 9, 0]));

  it("is held to its curvature", () => {
    const model = new m.Model(solver);
    const wrong = m.defineAtom({
      name: "wrong",
      takes: "vectors",
      curvature: "convex",
      value: () => 0,
      graph: (_, x) => m.min(x),
    });
    model.minimize(wrong(model.vector("x", 2)));
    return expectRefusal(() => model.toProgram(), "the graph of wrong must be convex");
  });
});
