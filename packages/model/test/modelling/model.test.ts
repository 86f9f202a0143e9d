import { blockMatrix, Model, multiply, stack, sum } from "@sdproj/model";
import { describe, expect, it } from "vitest";
import { expectNear, FORMS, solver } from "../support.js";
import { expectRefusal } from "./support.js";

// biome-ignore format: matrices read best on one line
const [A, B] = [[[1, 2, 0], [0, 3, 4]], [[2, 1], [1, 3]]];

describe("expressions", async () => {
  // Fixed variables make the values exact.
  const model = new Model(solver);
  const t = model.scalar("t", { lower: 2, upper: 2 });
  const x = model.vector("x", 3, { lower: [1, 2, 3], upper: [1, 2, 3] });
  const M = model.matrix("M", 2, 3, { lower: A, upper: A });
  const S = model.symmetric("S", 2, { lower: B, upper: B });
  const result = await model.solve();

  // biome-ignore format: one case a line
  it.each([
    [() => x.plus(t).minus([1, 0, t]).times(2), [4, 8, 6]],
    [() => x.times(new Float64Array([3, 2, 1])), [3, 4, 3]],
    [() => t.times(B), [[4, 2], [2, 6]]],
    [() => x.slice(1).dot([10, 1]), 23],
    [() => sum(x), 6],
    [() => sum([x, [1, 1, 1], x]), [3, 5, 7]],
    [() => sum([]), 0],
    [() => M.transpose().row(2).plus(M.col(1)), [2, 7]],
    [() => M.slice([0, 2], [1, 3]).trace(), 6],
    [() => S.dot({ triplets: [[0, 1, 5]] }), 5],
    [() => S.dot({ triplets: [[0, 1, 5]], symmetric: true }), 10],
    [() => S.plus({ triplets: [[1, 0, 1]] }), [[2, 1], [2, 3]]],
    [() => multiply(A, x), [5, 18]],
    [() => multiply(M, [1, 2, 3]), [5, 18]],
    [() => multiply([1, -1], M), [1, -1, -4]],
    [() => multiply({ rows: 2, triplets: [[1, 2, 7]] }, x), [0, 21]],
    [() => multiply(M, { cols: 1, triplets: [[1, 0, 2]] }), [[4], [6]]],
    [() => multiply(B, S, B), [[15, 20], [20, 35]]],
    [() => stack([t, 7, x]), [2, 7, 1, 2, 3]],
    [() => blockMatrix([[S, x.slice(0, 2)], [x.slice(1), t]]), [[2, 1, 1], [1, 3, 2], [2, 3, 2]]],
    [() => blockMatrix([[t, M], [0, x]]), [[2, 0, 1, 2, 0], [0, 2, 0, 3, 4], [0, 0, 1, 2, 3]]],
    [() => blockMatrix([[t, x.slice(1)], [x.slice(1), 1]]), [[2, 0, 2], [0, 2, 3], [2, 3, 1]]],
  ])("evaluate case %#", (build, value) => {
    expect(result.value(build())).toEqual(value);
  });

  it("take sums too deep for recursion, and expand a shared part only once", () => {
    let [long, shared] = [t, t];
    for (let k = 0; k < 30_000; k++) long = long.plus(t);
    for (let k = 0; k < 200; k++) shared = shared.plus(shared);
    expect([result.value(long), result.value(shared)]).toEqual([60_002, 2 ** 201]);
  });

  const stranger = new Model(solver).scalar("z");
  it.each([
    [() => x.plus([1, 2]), "cannot add a vector of length 3 and a vector of length 2"],
    [() => x.times(t), "not linear"],
    [() => x.dot(x), "not linear"],
    [() => x.at(3), "from 0 to 2, not 3"],
    [() => x.slice(2, 1), "start < end"],
    [() => x.plus([1, Number.NaN, 3]), "entry 1 must be a finite number"],
    [() => t.plus("1"), 'not "1"'],
    [() => t + 1, "operators do not work"],
    [() => S.plus([[1, 2], [3]]), "row 1 has length 1"],
    [() => multiply(B, x), "cannot multiply a 2 x 2 matrix by a vector of length 3"],
    [() => multiply({ triplets: [] }, x), "needs `rows`"],
    [() => blockMatrix([[M, x]]), "block (0, 1) is a vector of length 3"],
    [() => M.succeq(), "needs a square matrix"],
    [() => multiply(B, M).slice([0, 2]).succeq(), "entries (0, 1) and (1, 0) differ"],
    [() => model.scalar("t"), 'already has a variable "t"'],
    [() => model.vector("v", 2.5), "positive integer"],
    [() => model.psd("P", 9e8), "the limit is"],
    [() => model.vector("v", 2, { lower: [0] }), "lower bound"],
    [() => model.scalar("v", { min: 0 }), "lower and upper, not min"],
    [() => model.scalar("v", { lower: Infinity }), "finite"],
    [() => model.constrain(true), "a constraint comes from"],
    [() => model.constrain(stranger.le(t)), '"z" belongs to another model'],
    [() => model.minimize(x), "must be a scalar"],
    [() => model.maximize(x.norm()), "cannot be maximized"],
    [() => result.dualOf(t.le(1)), "not a constraint"],
    [() => result.value(model.scalar("late")), "added after"],
    [() => model.project({ targets: [x.near([1, 2])] }), 'target of "x"'],
    [() => model.project({ targets: [x.near(0, -1)] }), "must not be negative"],
    [() => model.project({ targets: [S.near(A.map((row) => row.slice(1)))] }), "not symmetric"],
    [() => model.project({ targets: [t.near(1), t.near(2)] }), "two targets"],
    [() => model.project({ targets: [stranger.near(1)] }), "of this model"],
    [() => model.project({ target: [1] }), "x.near"],
    [() => new Model(), "needs a solver"],
  ])("refuse case %#", expectRefusal);
});

describe.each(FORMS)("a model in the %s form", (form) => {
  it("projects onto a face, with a weight for each entry", async () => {
    const model = new Model(solver);
    const x = model.vector("x", 3, { lower: 0 });
    const budget = model.constrain(x.sum().eq(1));
    model.minimize(x.dot([1, 1, 2]));
    const result = await model.project({ form, targets: [x.near([0.4, 0.2, 0.4], [1, 3, 1])] });
    expect(result).toMatchObject({ status: "optimal", primal: { dimension: 1 } });
    expectNear([result.value(x), result.dualOf(budget)], [0.7, 0.3, 0, 1]);
  });

  it.each(["psd", "symmetric"])("finds the nearest psd matrix through a %s variable", async (kind) => {
    const model = new Model(solver);
    const X = model[kind]("X", 2);
    if (kind === "symmetric") model.constrain(X.succeq());
    const result = await model.project({
      form,
      targets: [
        X.near(
          [
            [1, 2],
            [2, 1],
          ],
          4,
        ),
      ],
    });
    expectNear([result.value(X), result.primal.distance], [1.5, 1.5, 1.5, 1.5, 2]);
  });

  it("gives the duals of matrix constraints as matrices", async () => {
    const model = new Model(solver);
    const [X, t] = [model.symmetric("X", 2), model.scalar("t")];
    const equal = model.constrain(
      X.eq([
        [2, 1],
        [1, 2],
      ]),
    );
    const below = model.constrain(X.preceq(t));
    model.minimize(t);
    const result = await model.solve({ form });
    expectNear([result.objective, result.dualOf(equal), result.dualOf(below)], [3, Array(8).fill(0.5)], 5);
    expect(result.dualOf(equal)).toHaveLength(2);
  });

  it("projects duals when one has a target", async () => {
    const model = new Model(solver);
    const t = model.scalar("t");
    const limits = model.constrain(stack([t, t]).between(-9, [1, 1]));
    model.maximize(t);
    const result = await model.project({ form, targets: [limits.near([0.6, 0])] });
    expectNear(result.dualOf(limits), [0.8, 0.2]);
    expect(result.dual.dimension).toBe(1);
  });

  it.each([
    ["norm", Math.SQRT2],
    ["squaredNorm", 2],
  ])("finds the least-squares solution of least norm through %s", async (norm, objective) => {
    const model = new Model(solver);
    const x = model.vector("x", 2);
    model.minimize(stack([1, 2, 3].map((b) => x.sum().minus(b)))[norm]());
    const result = await model.project({ form });
    expect(result).toMatchObject({ status: "optimal", primal: { dimension: 1 } });
    expectNear([result.value(x), result.objective, result.primal.distance], [1, 1, objective, Math.SQRT2]);
  });
});

it("gives a program that survives JSON, and that later changes leave alone", () => {
  const model = new Model(solver);
  const x = model.vector("x", 2, { upper: [Infinity, 1] });
  model.constrain(x.between(0, Infinity), "positive");
  const program = model.toProgram();
  model.constrain(model.scalar("t").ge(0));
  expect(JSON.parse(JSON.stringify(program))).toEqual(program);
  expect([...program.scalars, ...program.constraints].map(({ name }) => name)).toEqual([
    "x[0]",
    "x[1]",
    "positive[0]",
    "positive[1]",
  ]);
});

describe("a sum of squares near 1e10", () => {
  const s = 1e5;

  it("is minimized, with its fit projected", async () => {
    // The best fit has x0 + x1 = 2 s, and misses each observation by s.
    const model = new Model(solver);
    const x = model.vector("x", 2);
    model.minimize(stack([x.sum().minus(s), x.sum().minus(3 * s)]).squaredNorm());
    const result = await model.project({ targets: [x.near([s, 0])] });
    expect(result).toMatchObject({ status: "optimal", primal: { dimension: 1 } });
    expectNear(result.value(x.times(1 / s)), [1.5, 0.5]);
    expectNear(result.objective / s ** 2, 2);
  });

  it.each(FORMS)("is bounded in %s form, with the dual in the user's scale", async (form) => {
    // The maximum is 5 sqrt(t) at the bound t = s^2, so it rises at the rate 5 / (2 s).
    const model = new Model(solver);
    const x = model.vector("x", 2);
    const ball = model.constrain(x.squaredNorm().le(s ** 2));
    model.maximize(x.dot([3, 4]));
    const result = await model.project({ form });
    expect(result.status).toBe("optimal");
    expectNear(result.value(x.times(1 / s)), [0.6, 0.8]);
    const [p, q, ...v] = result.dualOf(ball);
    expectNear([p * s, q / s, ...v], [2.5, 5, -3, -4], 5);
  });
});
