import { maxCut, planted, plantedSuite, rotate } from "@sdproj/fixtures";
import { createProblem } from "@sdproj/model";
import { afterEach, describe, expect, test } from "vitest";
import { project } from "../src/index.js";
import { at, backend, diagonal, expectClose, expectOptimal, nearElliptope } from "./helpers.js";

afterEach(() => expect(backend.liveArrays()).toBe(0));

async function projectWithPhases(problem, options) {
  const phases = new Set();
  const result = await project(problem, backend, {
    ...options,
    onProgress: ({ phase }) => phases.add(phase),
  });
  return { result, phases };
}

describe("a small eigenvalue of S", () => {
  // The cost confines X to the first two axes, or but for `small` to the first three. Turning hides that from presolve.
  const withCost = (small) =>
    rotate(createProblem({ blocks: [4], C: [[0, 0, small, 1]], A: [[[1, 1, 1, 1]]], b: [1] }), 3).problem;

  test.each([1e-5, 1e-7, 1e-9])("of %s shrinks the solution set", async (small) => {
    const result = await project(withCost(small), backend);
    expect(result).toMatchObject({ status: "optimal", primal: { dimension: 2, rank: 2 } });
    expect(result.primal.distance).toBeCloseTo(Math.SQRT1_2, 7);
    expect(result.message).not.toMatch(/taken as zero/);
  });

  test("of 1e-11 is taken as zero, and the message says so", async () => {
    const result = await project(withCost(1e-11), backend);
    expect(result).toMatchObject({ status: "optimal", primal: { dimension: 5, rank: 3 } });
    expect(result.primal.distance).toBeCloseTo(Math.sqrt(1 / 3), 7);
    expect(result.message).toMatch(/taken as zero/);
  });

  test("in a linear program is never taken as zero", async () => {
    const problem = createProblem({ blocks: [-4], C: [[0, 0, 1e-12, 1]], A: [[[1, 1, 1, 1]]], b: [1] });
    expectClose((await project(problem, backend)).X, [[0.5, 0.5, 0, 0]]);
  });
});

test.each([1, 2, 3])(
  "X is projected when y has no optimum and no one row shows why (seed %i)",
  async (seed) => {
    // The rows say that X_00 = 0 and the trace is 1, but only in combination.
    const A = [[[3, 1, 1]], [[-1, 1, 1]]];
    const turned = rotate(createProblem({ blocks: [3], C: [at([0, 1, 1])], A, b: [1, 1] }), seed);
    const zero = new Float64Array(2);
    const { X: target } = turned.forward({ X: [Float64Array.from(diagonal(1, 1, 0.5))], y: zero });
    const { X: answer } = turned.forward({ X: [Float64Array.from(diagonal(0, 0.75, 0.25))], y: zero });
    const result = await project(turned.problem, backend, { target: { X: target } });
    expect(result).toMatchObject({ primal: { dimension: 2, rank: 2 }, dual: { status: "unattained" } });
    expect(result.primal.errorEstimate).toBeLessThan(1e-8);
    expectClose(result.X, answer);
  },
);

test.each([
  [1, 131],
  [7, 527],
])("noise is not read as rank where X and S both vanish (suite %i, case %i)", async (seed, place) => {
  const { problem, target, answer, primalDimension, dualDimension } = plantedSuite(place + 1, seed)[place];
  const result = await project(problem, backend, { target });
  expect([result.primal.dimension, result.dual.dimension]).toEqual([primalDimension, dualDimension]);
  expectClose(result.X, answer.X, 1e-6);
  expectClose(result.y, answer.y, 1e-6);
});

describe("beyond the size at which every extrapolation is tried", () => {
  test("a linear program with an unbounded solution set is projected from afar", async () => {
    const blocks = [{ kind: "diagonal", size: 500, rank: 300 }];
    const { problem, target, answer } = planted({
      seed: 3,
      blocks,
      rows: 220,
      dualDimension: 10,
      distance: 1e3,
    });
    const result = await project(problem, backend, { target });
    expectOptimal(problem, result);
    expectClose(result.X, answer.X);
    expectClose(result.y, answer.y);
  });

  test("a large face is projected on by Newton's method, whatever its weight", async () => {
    const n = 90;
    const { problem, target, answer } = nearElliptope(n, 1);
    const { result, phases } = await projectWithPhases(problem, {
      target,
      weights: { X: [4] },
      only: "primal",
    });
    expectOptimal(problem, result);
    expect(result.primal.dimension).toBe((n * (n - 1)) / 2);
    expect([phases.has("newton"), phases.has("project X")]).toEqual([true, false]);
    expectClose(result.X, answer.X, 1e-9);
  });

  test("a unique optimum needs no step inside the face", async () => {
    const problem = maxCut({ size: 80, degree: 12, seed: 2 });
    const { result, phases } = await projectWithPhases(problem, {});
    expectOptimal(problem, result);
    expect([result.primal.dimension, result.dual.dimension]).toEqual([0, 0]);
    expect(result.primal.rank + result.dual.rank).toBe(80);
    expect([...phases]).toEqual(["solve", "faces"]);
  });
});

test("a path inside a face reaches an answer far out along an unbounded set", async () => {
  const problem = createProblem({ blocks: [-3], A: [[[1, -1, 1]]], b: [1] });
  const result = await project(problem, backend, { target: { X: [[1e9 + 1, 1e9, -1e9]] } });
  expectOptimal(problem, result);
  expect(result.steps).toEqual(["identify", "nearest"]);
  expectClose(result.X, [[1e9 + 1, 1e9, 0]], 1e-12);
});

test.each([3, 4, 5, 6])(
  "a point with tiny errors does not overrule the X of a reduced face (order %i)",
  async (r) => {
    // The sum-of-squares relaxation of min x with x >= 0 and x^2 >= 1. Its value is 0, and any rounding makes it -1.
    const hankel = (n, entry) =>
      Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i + j)));
    const coefficient = (k) => [
      hankel(r + 1, (d) => Number(d === k)),
      hankel(r, (d) => Number(d + 1 === k)),
      hankel(r, (d) => Number(d + 2 === k) - Number(d === k)),
    ];
    const A = Array.from({ length: 2 * r }, (_, k) => coefficient(k + 1));
    const b = A.map((_, k) => Number(k === 0));
    const result = await project(createProblem({ blocks: [r + 1, r, r], C: coefficient(0), A, b }), backend);
    expect(Math.abs(result.objective)).toBeLessThanOrEqual(1e-6);
  },
);
