import * as m from "@sdproj/model";
import { expect, it } from "vitest";
import { expectNear, solver } from "../support.js";
import { expectRefusal, standardOnly } from "./support.js";

it.each([solver, standardOnly])(
  "follows the lasso's path, through a weight of zero (%#)",
  async (withSolver) => {
    const model = new m.Model(withSolver);
    const x = model.vector("x", 2);
    const [b, weight] = [model.parameter("b", [3, -1]), model.parameter("weight", 0, { lower: 0 })];
    model.minimize(m.sumSquares(x.minus(b)).over(2).plus(m.norm1(x).times(weight)));
    const first = await model.project();
    weight.set(2);
    expectNear((await model.project()).value(x), [1, 0], 5);
    b.set([-5, 4]);
    expectNear((await model.project()).value(x), [-3, 2], 5);
    expectNear([first.value(x), first.value(b)], [3, -1, 3, -1], 5);
  },
);

it("makes again only what a change touches", () => {
  const model = new m.Model(solver);
  const x = model.vector("x", 2);
  const [b, cost, A] = [
    model.parameter("b", [1, 2]),
    model.parameter("cost", [1, 1]),
    model.parameter("A", [[1, 2]]),
  ];
  model.constrain(x.times(3).le(b.times(2)));
  model.constrain(m.multiply(A, x).ge(0));
  model.constrain(m.abs(x).le(9));
  model.minimize(x.dot(cost));
  const before = model.toProgram();
  const saved = structuredClone(before);
  b.set([5, 2]);
  cost.set([4, 0]);
  const after = model.toProgram();
  expect(before).toEqual(saved);
  expect([after.constraints[0].form.constant, after.objective.scalars]).toEqual([-10, [[0, 4]]]);
  expect(after.constraints[0].form.scalars).toBe(before.constraints[0].form.scalars);
  for (let k = 2; k < before.constraints.length; k++)
    expect(after.constraints[k]).toBe(before.constraints[k]);
  A.set([[0, 7]]);
  expect(model.toProgram().constraints[2].form.scalars).toEqual([[1, 7]]);
});

it("moves an atom's variables when the model grows, and drops those of an old objective", async () => {
  const model = new m.Model(solver);
  const x = model.scalar("x");
  model.constrain(m.abs(x).le(2));
  model.minimize(m.abs(x.minus(5)));
  expectNear((await model.solve()).value(x), 2);
  const y = model.scalar("y", { upper: 7 });
  model.maximize(y.minus(x));
  expectNear((await model.solve()).objective, 9);
  expect(model.toProgram().scalars.map(({ auxiliary }) => auxiliary)).toEqual([undefined, undefined, true]);
});

it.each([solver, standardOnly])("takes a covariance and a target as parameters (%#)", async (withSolver) => {
  const model = new m.Model(withSolver);
  const w = model.vector("w", 2);
  // biome-ignore format: matrices read best on one line
  const [diagonal, singular, indefinite] = [[[1, 0], [0, 3]], [[1, 1], [1, 1]], [[1, 2], [2, 1]]];
  const [P, held] = [model.parameter("P", diagonal), model.parameter("held", [0, 0])];
  model.constrain(w.sum().eq(1));
  model.minimize(m.quadForm(w, P));
  const targets = [w.near(held)];
  expectNear((await model.project({ targets })).value(w), [0.75, 0.25]);
  P.set(singular);
  held.set([0, 3]);
  expectNear((await model.project({ targets })).value(w), [-1, 2]);
  P.set(indefinite);
  await expectRefusal(() => model.solve(), "needs P to be positive semidefinite");
});

it("refuses a matrix inequality that a parameter has made asymmetric", async () => {
  const model = new m.Model(solver);
  const B = model.parameter("B", m.identity(2));
  model.constrain(model.symmetric("X", 2).succeq(B), "floor");
  B.set({ triplets: [[0, 1, 1]] });
  await expectRefusal(() => model.solve(), 'constraint "floor" needs a symmetric matrix');
});

it("gives long forms that copy like plain data, and names a coefficient that overflowed", async () => {
  const model = new m.Model(solver);
  const [x, b] = [model.vector("x", 20), model.parameter("b", 1)];
  model.constrain(x.sum().le(b));
  model.toProgram();
  b.set(2);
  const [{ form }] = model.toProgram().constraints;
  const plain = { constant: -2, scalars: Array.from({ length: 20 }, (_, k) => [k, 1]), matrices: [] };
  for (const copy of [{ ...form }, structuredClone(form), JSON.parse(JSON.stringify(form))])
    expect(copy).toStrictEqual(plain);
  model.constrain(x.times(1e200).sum().times(1e200).le(1), "huge");
  await expectRefusal(() => model.solve(), 'a coefficient of constraint "huge"');
});
