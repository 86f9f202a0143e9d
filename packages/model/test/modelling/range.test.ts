import * as m from "@sdproj/model";
import { expect, it } from "vitest";
import { expectNear, solver } from "../support.js";
import { expectRefusal } from "./support.js";

function plan() {
  const model = new m.Model(solver);
  const x = model.vector("x", 3, { lower: 0, upper: [4, 9, 9] });
  const spare = model.scalar("spare", { lower: 1 });
  model.constrain(x.sum().eq(10));
  model.minimize(x.dot([1, 1, 2]));
  return { model, x, spare };
}

it("gives every variable's range over the optimal set", async () => {
  const { model, x } = plan();
  const { status, objective, ranges, least, greatest } = await model.range();
  expect([status, Object.keys(ranges)]).toEqual(["optimal", ["x[0]", "x[1]", "x[2]", "spare"]]);
  expectNear([objective, least(x), greatest(x), ranges.spare[0]], [10, 1, 6, 0, 4, 9, 0, 1]);
  expect(ranges.spare[1]).toBe(Infinity);
});

it("takes expressions, an allowance and priorities", async () => {
  const { model, x } = plan();
  const gap = x.at(1).minus(x.at(0)).plus(1);
  expectNear((await model.range(gap)).ranges["x[1] - x[0] + 1"], [3, 9]);
  expectNear((await model.range([x], { within: 0.05 })).ranges["x[2]"], [0, 0.5]);
  model.thenMinimize(m.pos(x.at(0).minus(2)));
  expectNear((await model.range(x)).greatest(x), [2, 9, 0]);
});

it("ranges over matrices", async () => {
  const model = new m.Model(solver);
  const [X, H] = [model.psd("X", 2), model.hermitian("H", 2)];
  model.constrain(X.diagonal().eq([1, 4]));
  model.constrain(H.succeq());
  model.constrain(H.re.diagonal().eq(1));
  const { least, greatest } = await model.range([X, H]);
  expectNear([least(X), greatest(H).im, least(H).im], [1, -2, -2, 4, 0, 1, 1, 0, 0, -1, -1, 0], 5);
});

it.each([undefined, 0.01])("has no numbers for an infeasible model (within %s)", async (within) => {
  const { model, x } = plan();
  model.constrain(x.le(1));
  expect(await model.range(x, { within })).toMatchObject({
    status: "primal_infeasible",
    ranges: { "x[0]": [Number.NaN, Number.NaN] },
  });
});

it.each([
  [({ model, x }) => model.range(m.abs(x)), "only an affine expression"],
  [({ model }) => model.range({ within: 0.1 }), "and then its options"],
  [async ({ model, x, spare }) => (await model.range(x)).least(spare), "was not asked for"],
])("refuses case %#", (act, message) => expectRefusal(() => act(plan()), message));
