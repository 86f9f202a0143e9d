import * as m from "@sdproj/model";
import { describe, expect, it } from "vitest";
import { expectNear, solver } from "../support.js";
import { expectRefusal, standardOnly } from "./support.js";

describe("a result", async () => {
  const model = new m.Model(solver);
  const x = model.vector("x", 2, { lower: 0 });
  const demand = model.constrain(x.sum().ge(3), "demand");
  model.constrain(m.abs(x).le(5), "cap");
  const ball = model.constrain(x.norm().le(10), "twice");
  model.constrain(x.at(0).between(2, 9), "twice");
  model.minimize(x.dot([2, 5]));
  const result = await model.project();

  it("gives slacks, duals and reduced costs", () => {
    expectNear([result.slackOf(demand), result.slackOf("cap"), result.slackOf(ball)], [0, 2, 5, 7]);
    expectNear([result.dualOf("demand"), result.reducedCostOf(x)], [2, 0, 3], 5);
  });

  it("evaluates what the rules would refuse", () => {
    expectNear(result.value(m.sqrt(m.sumSquares(x)).minus(m.max(x.times(2)))), -3);
  });

  it("prints", () => {
    expect(String(result)).toMatch(
      /^optimal\nobjective 6\ndistance 3, dimension 0\nvariables\n {2}x = \[3, .*demand: slack \S+, dual 2\n/s,
    );
  });

  it.each([
    [() => result.dualOf("twice"), '2 constraints are named "twice"'],
    [() => result.slackOf("none"), '"none" is not a constraint'],
    [() => result.reducedCostOf(x.plus(1)), "only a variable"],
    [() => result.rayOf(x), "has no ray"],
  ])("refuses case %#", expectRefusal);
});

it("shares a symmetric variable's reduced cost between mirror entries", async () => {
  const model = new m.Model(solver);
  const X = model.symmetric("X", 2, { lower: 0 });
  // biome-ignore format: matrices read best on one line
  const cost = [[1, 2], [2, 3]];
  model.minimize(X.dot(cost));
  expectNear((await model.solve()).reducedCostOf(X), cost);
});

it("gives an unbounded model's ray by variable", async () => {
  const model = new m.Model(solver);
  const [x, y] = [model.scalar("x"), model.scalar("y")];
  model.constrain(x.eq(y.times(2)));
  model.maximize(y);
  const result = await model.solve();
  expectNear([result.rayOf(x), result.rayOf(y)], [2, 1]);
  expect(String(result)).toMatch(/^unbounded.*x = 2\n/s);
});

describe("squares in the objective", () => {
  const build = (withSolver, objective) => {
    const model = new m.Model(withSolver);
    const x = model.vector("x", 2);
    model.constrain(x.sum().eq(1));
    model.minimize(objective(x));
    return model;
  };
  const ridge = (x) => m.sumSquares(x.minus([3, 0])).plus(m.sumSquares(x).times(3));

  it("stay quadratic only for a solver that takes them", () => {
    const kinds = ({ constraints }) => [...new Set(constraints.map(({ kind }) => kind))];
    const [quadratic, cones] = [{ ...solver, conic: {} }, standardOnly].map((each) =>
      build(each, ridge).toProgram(),
    );
    expect([kinds(quadratic), kinds(cones), cones.quadratic]).toEqual([
      ["linear"],
      ["linear", "rotated"],
      undefined,
    ]);
    expect(quadratic.quadratic.map(([i, j, value]) => `${i},${j}:${value}`).sort()).toEqual([
      "0,0:6",
      "1,1:6",
      "2,2:2",
      "3,3:2",
    ]);
  });

  it("leave a least-squares model with a program in standard form that its results fit", async () => {
    const model = build(solver, (x) => x.minus([3, 0]).squaredNorm());
    const program = model.toProgram();
    expect(m.toStandardForm(program).problem.b.length).toBeGreaterThan(0);
    for (const result of [await model.solve(), await model.project()]) {
      const { objective, dualObjective, dimacs } = m.checkProgram(program, result);
      expectNear([objective, dualObjective, dimacs], [2, 2, 0, 0, 0, 0, 0, 0], 5);
    }
  });
});
