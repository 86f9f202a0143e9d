import * as m from "@sdproj/model";
import { expect, it } from "vitest";
import { solver } from "../support.js";

it("names the rows and bounds that contradict each other", async () => {
  const model = new m.Model(solver);
  const x = model.vector("x", 3, { lower: 0 });
  const budget = model.constrain(x.slice(0, 2).sum().le(4), "budget");
  const demand = model.constrain(x.ge([5, -1, 1]), "demand");
  model.constrain(x.at(2).le(7), "spare");
  const { status, conflict } = await model.conflict();
  expect(status).toBe("primal_infeasible");
  expect(conflict).toEqual({
    constraints: [budget, demand],
    rows: ["budget", "demand[0]"],
    bounds: ["x[1]"],
    atoms: [],
    irreducible: true,
  });
});

it.each([0, 1])(
  "keeps an atom whole, so that no row is named in place of its definition (%i)",
  async (first) => {
    // The cap and the floor contradict each other without the order, but not if max lost its row for the floored entry.
    const model = new m.Model(solver);
    const x = model.vector("x", 2);
    model.constrain(m.max(x).le(0), "cap");
    model.constrain(x.at(first).ge(x.at(1 - first)), "order");
    model.constrain(x.at(1 - first).ge(1), "floor");
    expect((await model.conflict()).conflict).toMatchObject({
      rows: ["cap", "floor"],
      atoms: ["max(x)"],
      irreducible: true,
    });
  },
);

it("names an atom whose domain is at fault", async () => {
  const model = new m.Model(solver);
  const t = model.scalar("t", { upper: -1 });
  model.maximize(m.sqrt(t));
  expect((await model.conflict()).conflict).toMatchObject({ rows: [], bounds: ["t"], atoms: ["sqrt(t)"] });
});

it("gives an unbounded model's ray in its own variables, and nothing for a model with an optimum", async () => {
  const model = new m.Model(solver);
  const t = model.scalar("t");
  model.minimize(m.abs(t).minus(t.times(2)));
  const { status, ray } = await model.conflict();
  expect([status, Object.keys(ray), ray.t > 0]).toEqual(["dual_infeasible", ["t"], true]);
  model.constrain(t.le(1));
  expect(await model.conflict()).not.toHaveProperty("conflict");
});
