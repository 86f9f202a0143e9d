import { solve } from "@sdproj/central-path";
import { plantedVariant, relativeError } from "@sdproj/fixtures";
import { verifyCertificate } from "@sdproj/ipm";
import { createProblem, measureProblem, ROW_ALLOWANCE } from "@sdproj/model";
import { afterEach, describe, expect, test } from "vitest";
import { analyze, project } from "../src/index.js";
import { CHANGES } from "./changes.js";
import { at, backend, expectClose, readProblem } from "./helpers.js";

afterEach(() => expect(backend.liveArrays()).toBe(0));

function expectEveryRow(problem, result) {
  expect(result.status, result.message).toBe("optimal");
  expect(measureProblem(problem, result, backend).rowError).toBeLessThanOrEqual(ROW_ALLOWANCE * 1e-7);
}

describe.each(Object.entries(CHANGES))("%s", (_, change) => {
  test.each([
    ["linear", 1],
    ["mixed-blocks", 2],
    ["tiny-blocks", 23],
    ["both-boundary", 1],
  ])("keeps the status, answer and dimensions of %s problem %i", async (variant, seed) => {
    const planted = plantedVariant(variant, seed);
    const { problem, target, weights, answer, original, ...known } = change(planted, seed);
    const { objective } = measureProblem(problem, answer, backend);
    const solved = await solve(problem, backend);
    expectEveryRow(problem, solved);
    expect(Math.abs(solved.objective - objective)).toBeLessThanOrEqual(1e-6 * (1 + Math.abs(objective)));

    const result = await project(problem, backend, { target, weights });
    expectEveryRow(problem, result);
    expect([result.primal.dimension, result.dual.dimension]).toEqual([
      known.primalDimension,
      known.dualDimension,
    ]);
    expect(relativeError(result.X, answer.X)).toBeLessThanOrEqual(
      Math.max(1e-12, result.primal.errorEstimate),
    );
    expect(relativeError(result.y, answer.y)).toBeLessThanOrEqual(Math.max(1e-12, result.dual.errorEstimate));
    if (original) expectClose(original(result.X), planted.answer.X);
  });
});

test("a right-hand side of 1e10 hides no dimension", async () => {
  const problem = readProblem("big-rhs-dimension");
  const result = await project(problem, backend, { target: { X: [[0, 1, 2, 1, 0, 2, 1, -3, 1e10]] } });
  expectEveryRow(problem, result);
  expect(result.primal.dimension).toBe(2);
  const answer = [0, 1.7557858376511226, 1.7273459988485895, 1.0761082325849165, 3.4672423719055843, 0, 0, 0];
  expectClose(result.X[0].slice(0, 8), answer);
});

test("columns in mixed units are projected in the user's norm", async () => {
  const problem = readProblem("cols-1e7");
  const result = await project(problem, backend, { target: { X: [[-3, 3, 4, -1, 4, 2]] } });
  expectEveryRow(problem, result);
  expect(result.primal.dimension).toBe(2);
  expectClose(result.X, [[0, 3.2655172413793103, 0.8137931034482758, 1572864, 0, 0]], 1e-12);
  expect(result.steps).toContain("rescale");
});

test("a large part does not hide that another has no optimum", async () => {
  const problem = readProblem("unattained-beside-1e6");
  expect(await solve(problem, backend)).toMatchObject({
    status: "inaccurate",
    message: expect.stringMatching(/X appears to have no optimum/),
  });
  for (const method of ["auto", "path"])
    expect(await project(problem, backend, { method })).toMatchObject({
      status: "inaccurate",
      primal: { status: "unattained" },
    });
});

describe.each([solve, project])("%o", (solver) => {
  test("names a small duality gap beside another part", async () => {
    const result = await solver(readProblem("gap-solve"), backend);
    expect([result.status, /duality gap/.test(result.message)]).toEqual(["inaccurate", true]);
  });

  test.each([1e-1, 1e-4])(
    "names a duality gap of %s of the objective in a connected problem",
    async (gap) => {
      // The primal value is 1 + gap, and the dual value 1.
      const A = [[[1, 0, 0]], [at([0, 2, 1], [1, 1, 1])]];
      const C = [at([0, 2, 1], [1, 1, 1 + gap])];
      const result = await solver(createProblem({ blocks: [3], C, A, b: [0, 1] }), backend);
      expect([result.status, /duality gap/.test(result.message)]).toEqual(["inaccurate", true]);
    },
  );

  test("proves a part infeasible by 1 beside an equality of 1e9", async () => {
    const problem = createProblem({
      blocks: [-3],
      A: [[[1, 0, 0]], [[0, 1, 1]], [[0, 1, 1]]],
      b: [1e9, 1, 2],
    });
    const result = await solver(problem, backend);
    expect(result.status).toBe("primal_infeasible");
    expect(verifyCertificate(problem, result.certificate, backend).valid).toBe(true);
  });

  test("does not take the solution 1, 10, ..., 1e10 for a ray", async () => {
    const places = Array.from({ length: 11 }, (_, i) => i);
    const A = places.map((k) => [places.map((i) => (i === k ? 1 : i === k - 1 ? -10 : 0))]);
    const problem = createProblem({
      blocks: [-11],
      C: [places.map(() => 1)],
      A,
      b: places.map((k) => Number(k === 0)),
    });
    const result = await solver(problem, backend);
    expectEveryRow(problem, result);
    expectClose(
      result.X[0].map((value, i) => value / 10 ** i),
      places.map(() => 1),
    );
  });

  test("shows each iterate in the terms of the whole problem", async () => {
    const { problem } = CHANGES["adding an unrelated block of size 1e10"](
      plantedVariant("mixed-blocks", 2),
      2,
    );
    const shapes = new Set();
    const onIterate = ({ X, y }) => shapes.add([y.length, ...X.map((block) => block.length)].join());
    const { X, y } = await solver(problem, backend, { onIterate });
    expect([...shapes]).toEqual([[y.length, ...X.map((block) => block.length)].join()]);
  });
});

test("many parts of two sizes are analysed in two runs, and their shapes add up", async () => {
  const places = Array.from({ length: 40 }, (_, i) => i);
  const b = places.slice(0, 20).map((k) => (k % 2 ? 2e10 : 2));
  const A = b.map((_, k) => [places.map((i) => Number(i >> 1 === k))]);
  const set = await analyze(createProblem({ blocks: [-40], A, b }), backend);
  const result = await set.project();
  set.dispose();
  expect(set.primal).toEqual({ dimension: 20, rank: 40 });
  expectClose(
    result.X[0].map((value, i) => value / b[i >> 1]),
    Array(40).fill(0.5),
    1e-12,
  );
});

describe.each([1e6, 1e10])("an optimum that is not attained, beside a row of %s", (large) => {
  // X_01 = 1, and X_00 is to be least.
  const corner = at([0, 1, 0.5]);

  test("in the same psd block is named by both solvers", async () => {
    const problem = createProblem({
      blocks: [4],
      C: [[1, 0, 1, 2]],
      A: [[corner], [[0, 0, 1, 1]]],
      b: [1, large],
    });
    expect((await solve(problem, backend)).message).toMatch(/X appears to have no optimum/);
    expect((await project(problem, backend)).primal).toMatchObject({ status: "unattained", dimension: null });
  });

  test("that shares a variable with it is not projected", async () => {
    const A = [
      [corner, [0, 0]],
      [corner, [1, 1]],
    ];
    const problem = createProblem({
      blocks: [2, -2],
      C: [
        [1, 0],
        [1, 2],
      ],
      A,
      b: [1, large],
    });
    // Its share of the objective is 1 / large, and from 1e-10 down that cannot be told from zero.
    const status = large < 1e10 ? "unattained" : "inaccurate";
    expect((await project(problem, backend)).primal).toMatchObject({ status, dimension: null });
  });
});
