import { plantedVariant, Random } from "@sdproj/fixtures";
import { createProblem } from "@sdproj/model";
import { afterEach, expect, test } from "vitest";
import { analyze, project } from "../src/index.js";
import { backend, expectClose, expectOptimal, randomTarget } from "./helpers.js";

afterEach(() => expect(backend.liveArrays()).toBe(0));

const { problem, target, answer, primalDimension, dualDimension } = plantedVariant("mixed-blocks", 51);
const random = new Random(52);
const targets = [1, 1, 10].map((size) => randomTarget(problem, random, size));

async function withSet(work, options, of = problem) {
  const set = await analyze(of, backend, options);
  try {
    await work(set);
  } finally {
    set.dispose();
  }
}

test("it knows its shape before any target", () =>
  withSet((set) => {
    expect(set).toMatchObject({ primal: { dimension: primalDimension }, dual: { dimension: dualDimension } });
  }));

test("each target gets the answer of project, in fewer iterations and with no memory kept", () =>
  withSet(async (set) => {
    await set.project();
    const held = backend.liveArrays();
    for (const options of [...targets.map((target) => ({ target })), { weights: { X: [1, 5, 0.2, 1] } }]) {
      const [reused, afresh] = [await set.project(options), await project(problem, backend, options)];
      expectOptimal(problem, reused);
      expectClose(reused.X, afresh.X);
      expectClose(reused.y, afresh.y);
      expect(reused.iterations).toBeLessThan(afresh.iterations);
    }
    expect(backend.liveArrays()).toBe(held);
  }));

test("projections that overlap in time do not disturb each other", () =>
  withSet(async (set) => {
    const together = await Promise.all(targets.map((target) => set.project({ target })));
    for (const [k, target] of targets.entries()) {
      const { X, y } = await set.project({ target });
      expect(together[k]).toMatchObject({ X, y });
    }
  }));

test("a stopped or failed projection, or a changed result, leaves the set as it was", () =>
  withSet(async (set) => {
    expect((await set.project({ target, maxIterations: 2 })).status).toBe("iteration_limit");
    const onProgress = () => {
      throw new Error("from the callback");
    };
    await expect(set.project({ target, onProgress })).rejects.toThrow("from the callback");
    await expect(set.project({ target: { y: [1] } })).rejects.toThrow(/target\.y/);
    const first = await set.project({ only: "primal" });
    for (const array of [...first.X, first.y, ...first.S]) array.fill(Number.NaN);

    const result = await set.project({ target });
    expectOptimal(problem, result);
    expectClose(result.X, answer.X);
    expectClose(result.y, answer.y);
  }));

test("disposal lets a running projection finish, and refuses later ones", () =>
  withSet(async (set) => {
    const running = set.project({ target });
    set.dispose();
    expectClose((await running).X, answer.X);
    await expect(set.project()).rejects.toThrow(/disposed/);
  }));

test("a set analysed for one side has no other", () =>
  withSet(
    async (set) => {
      expect(set).not.toHaveProperty("dual");
      expectClose((await set.project({ target })).X, answer.X);
      await expect(set.project({ only: "dual" })).rejects.toThrow(/not analysed/);
    },
    { only: "primal" },
  ));

test("an analysis that was cut short shows in every result", () =>
  withSet(
    async (set) => {
      expect(set.primal).toEqual({ dimension: null, rank: null });
      expect((await set.project({ target })).status).toBe("iteration_limit");
    },
    { maxIterations: 2 },
  ));

test("so does infeasibility", () =>
  withSet(
    async (set) => {
      for (const y of [[0], [1]])
        expect((await set.project({ target: { y } })).status).toBe("primal_infeasible");
    },
    {},
    createProblem({ blocks: [2], A: [[[1, 1]]], b: [-1] }),
  ));
