import * as m from "@sdproj/model";
import { describe, expect, it } from "vitest";
import { expectNear, solver } from "../support.js";
import { expectRefusal, standardOnly } from "./support.js";

/** Every x >= 0 with this sum is feasible. */
function simplex(total: number) {
  const model = new m.Model(solver);
  const x = model.vector("x", 3, { lower: 0 });
  const budget = model.constrain(x.sum().eq(total));
  return { model, x, budget };
}

async function project(model, options) {
  const result = await model.project(options);
  expect(result.status, result.message).toBe("optimal");
  return result;
}

describe("a target", () => {
  it("may be an earlier result, also of another model", async () => {
    const old = simplex(6);
    const earlier = await project(old.model, { targets: [old.x.near([1, 2, 3])] });
    const { model, x } = simplex(9);
    const added = model.scalar("added");
    model.constrain(added.ge(x.at(0).minus(9)));
    const result = await project(model, { targets: earlier });
    expectNear([result.value(x), result.value(added), result.primal.distance], [2, 3, 4, 0, Math.sqrt(3)]);
    const weighted = await project(model, { targets: [x.near(earlier, [1, 1, 0.25])] });
    expectNear(weighted.value(x), [1.5, 2.5, 5]);
  });

  it("may be on a slice, which leaves the rest of the variable out", async () => {
    const { model, x } = simplex(6);
    const result = await project(model, { targets: [x.slice(0, 2).near([1, 2])] });
    expectNear([result.value(x), result.primal.distance], [1, 2, 3, 0]);
    expect(result.primal.dimension).toBe(2);
  });

  it("may be on expressions that compete", async () => {
    const { model, x } = simplex(6);
    const gap = x.at(0).minus(x.at(1));
    const result = await project(model, { targets: [gap.near(0), gap.near(4, 3), x.at(2).near(1)] });
    expectNear([result.value(x), result.primal.distance], [4, 1, 1, Math.sqrt(12)]);
  });

  it("may weigh the entries of a psd variable apart", async () => {
    const model = new m.Model(solver);
    const X = model.psd("X", 2);
    model.constrain(X.trace().eq(6));
    // biome-ignore format: matrices read best on one line
    const result = await project(model, { targets: [X.near(1, [[1, 1], [1, 3]])] });
    expectNear(result.value(X), [4, 1, 1, 2]);
  });

  it.each(["list", "others"])("can leave variables out, by %s", async (kind) => {
    const { model, x } = simplex(6);
    const y = model.scalar("y");
    model.constrain(y.eq(x.at(0)));
    const result = await project(model, {
      targets: [x.near([4, 1, 1])],
      ignore: kind === "list" ? [y] : "others",
    });
    expectNear([result.value(y), result.primal.distance], [4, 0]);
  });
});

describe("near the optimum", () => {
  it.each([
    ["minimize", 0.01, 0.1],
    ["minimize", { absolute: 0.3 }, 0.3],
    ["maximize", 0.01, 0.1],
    ["minimize", 0, 0],
  ])("%s within %j", async (sense, within, moved) => {
    const { model, x, budget } = simplex(10);
    const sign = sense === "minimize" ? 1 : -1;
    model[sense](x.dot([1, 2, 2]).times(sign));
    const result = await project(model, { targets: [x.near([0, 5, 5])], within });
    expectNear(result.value(x), [10 - moved, moved / 2, moved / 2], 5);
    expectNear(
      [result.objective, result.dualObjective, result.dualOf(budget)],
      [sign * (10 + moved), sign * 10, sign],
      5,
    );
  });

  it("takes a quadratic objective", async () => {
    const model = new m.Model(solver);
    const t = model.scalar("t");
    model.minimize(m.square(t.minus(3)).plus(100));
    expectNear((await project(model, { within: 0.01 })).value(t), 2, 5);
  });

  it("reports an infeasible model as such", async () => {
    const { model, x } = simplex(-1);
    model.minimize(x.at(0));
    expect((await model.project({ within: 0.01 })).status).toBe("primal_infeasible");
  });
});

describe("a projection", async () => {
  const { model, x, budget } = simplex(1);
  const other = new m.Model(solver);
  other.vector("x", 2);
  const [misfit, hopeless] = [await other.solve(), await simplex(-1).model.solve()];
  it.each([
    [{ targets: [m.abs(x).near(1)] }, "only an affine expression can have a target"],
    [{ targets: [x.near(x)] }, "holds variables"],
    [{ targets: misfit }, "another shape"],
    [{ targets: hopeless }, "no point to serve"],
    [{ targets: [misfit, misfit] }, "only one earlier result"],
    [{ ignore: [x.at(0)] }, "a list of this model's variables"],
    [{ targets: [x.near(1)], ignore: [x] }, "also ignored"],
    [{ norm: 3 }, "1 or 2"],
    [{ within: -1 }, "must not be negative"],
    [{ within: { percent: 1 } }, "relative, absolute"],
    [{ within: 0.1, targets: [budget.near(1)] }, "does not go with"],
    [{ priorities: [] }, "thenMinimize"],
  ])("refuses case %#", (options, message) => expectRefusal(() => model.project(options), message));
});

describe("the 1-norm", () => {
  it("changes one entry where the 2-norm changes all", async () => {
    const model = new m.Model(solver);
    const x = model.vector("x", 3);
    model.constrain(x.dot([1, 2, 4]).eq(15));
    const result = await project(model, { targets: [x.near(1)], norm: 1 });
    expectNear([result.value(x), result.primal.distance], [1, 1, 3, 2]);
  });

  it("keeps to the optimal set, takes weights, and leaves its ties to the 2-norm", async () => {
    const model = new m.Model(solver);
    const x = model.vector("x", 4, { lower: 0 });
    model.constrain(x.sum().eq(9));
    model.minimize(x.at(3));
    const result = await project(model, { targets: [x.near([1, 2, 1, 1], [1, 1, 2, 1])], norm: 1 });
    expectNear([result.value(x), result.primal.distance], [3.5, 4.5, 1, 0, 6]);
  });
});

describe("objectives in order of priority", () => {
  const build = () => {
    const model = new m.Model(solver);
    const x = model.vector("x", 4, { lower: 0 });
    model.constrain(x.sum().eq(10));
    model.maximize(x.slice(0, 3).sum());
    model.thenMinimize(m.abs(x.at(0).minus(4)).minus(x.at(3).times(1e3)));
    return { model, x };
  };

  it("give up nothing of an earlier one for a later one", async () => {
    const { model, x } = build();
    const result = await project(model, {});
    expectNear([result.value(x), result.objective, result.primal.dimension], [4, 3, 3, 0, 10, 1]);
    model.thenMaximize(x.at(2));
    expectNear((await model.solve()).value(x), [4, 0, 6, 0]);
  });

  it("keep a first one that has no room, and bound a later one", async () => {
    const model = new m.Model(solver);
    const x = model.vector("x", 2);
    model.minimize(m.square(x.at(0).minus(1)));
    model.thenMinimize(m.abs(x.at(1).minus(5)).plus(10));
    const result = await project(model, { within: 0.1 });
    expectNear([result.value(x), result.objective], [1, 4, 0], 5);
  });

  it("each get their allowance in turn", async () => {
    // The first lets x[3] reach 1. The second is then -1000 at best, and may rise to -900.
    const { model, x } = build();
    const result = await project(model, { targets: [x.near([4, 3, 3, 0], [0, 0, 0, 1])], within: 0.1 });
    expectNear(result.value(x.at(3)), 0.9, 5);
  });
});

it("finds the optimal set once while only the target changes", async () => {
  let searches = 0;
  const analyze = (...args) => {
    searches++;
    return solver.conic.analyze(...args);
  };
  const model = new m.Model({ ...solver, conic: { ...solver.conic, analyze } });
  const [x, total] = [model.vector("x", 2, { lower: 0 }), model.parameter("total", 4)];
  model.minimize(m.square(x.sum().minus(total)));
  const nearest = async (target) => (await project(model, { targets: [x.near(target)] })).value(x);
  expectNear([await nearest([0, 0]), await nearest([2, 0]), searches], [2, 2, 3, 1, 1]);
  total.set(6);
  expectNear([await nearest([2, 0]), searches], [4, 2, 2]);
});

it("claims no dimension where the standard form would count an atom's variables", async () => {
  const model = new m.Model(standardOnly);
  const t = model.scalar("t", { lower: 1, upper: 1 });
  model.constrain(m.abs(t).le(5));
  expect([0, null]).toContain((await project(model, {})).primal.dimension);
});
