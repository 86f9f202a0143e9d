import { plantedProgram, programKinds, relativeError, valuesOf } from "@sdproj/fixtures";
import {
  type ConeSpec,
  type ConicProblem,
  type ConicProjectOptions,
  type ConicResult,
  type ConicSolver,
  InputError,
  projectProgram,
  type Solver,
  sparse,
} from "@sdproj/model";
import { afterEach, describe, expect, test } from "vitest";
import { projectLowered } from "../../../model/src/conic/solve-lowered.js";
import { projectConic } from "../../src/index.js";
import { backend } from "../helpers.js";

afterEach(() => expect(backend.liveArrays()).toBe(0));

const solver = {
  conic: { project: (problem, options) => projectConic(problem, backend, options) },
} as Solver;

function columns(rows: number[][]) {
  const entries = new sparse.Triplets();
  for (const [i, row] of rows.entries()) for (const [j, value] of row.entries()) entries.add(i, j, value);
  return entries.toColumns(rows.length, rows[0].length);
}

function conic(q: number[], A: number[][], b: number[], ...cones: ConeSpec[]): ConicProblem {
  return { q: Float64Array.from(q), A: columns(A), b: Float64Array.from(b), cones };
}

/** The rows that put x in a cone. */
const inCone = (n: number) =>
  Array.from({ length: n }, (_, i) => [...Array(n).keys()].map((j) => (i === j ? -1 : 0)));

async function byPath(problem: ConicProblem, options: ConicProjectOptions = {}): Promise<ConicResult> {
  const result = await projectConic(problem, backend, { ...options, method: "path" });
  expect(result.status).toBe("optimal");
  expect(result.steps).toContain("regularized-path");
  expect(result.steps).not.toContain("nearest");
  return result;
}

function expectAnswer(result: ConicResult, side: "x" | "z", answer: number[]): void {
  const error = relativeError(result[side], Float64Array.from(answer));
  expect(error).toBeLessThan(1e-8);
  expect(error).toBeLessThan(
    Math.max(1e-12, 10 * Number(result[side === "x" ? "primal" : "dual"]?.errorEstimate)),
  );
}

describe.each<[ConeSpec, number[], number[]]>([
  [{ kind: "nonnegative", size: 2 }, [1, 0], [0, 2]],
  [{ kind: "second_order", size: 3 }, [5, 3, 4], [5, -3, -4]],
  [{ kind: "psd", order: 2 }, [1, 2 * Math.SQRT2, 4], [4, -2 * Math.SQRT2, 1]],
  [{ kind: "exponential" }, [2, 1, Math.exp(2)], [-Math.exp(2), Math.exp(2), 1]],
  [{ kind: "power", alpha: 0.25 }, [16, 1, 2], [1 / 32, 1.5, -1]],
])("%o, with complementary rays", (cone, ray, dualRay) => {
  const zeros = ray.map(() => 0);
  const onRay = (direction: number[], target: number[], weights: number[]) => {
    const dot = (v: number[]) => v.reduce((sum, entry, i) => sum + weights[i] * entry * direction[i], 0);
    return direction.map((entry) => (entry * Math.max(0, dot(target))) / dot(direction));
  };
  const cases = (direction: number[]): [number[], number[]][] => {
    const target = direction.map((entry, i) => entry + [0.3, -0.7, 0.4][i]);
    return [
      [target, ray.map(() => 1)],
      [target, ray.map((_, i) => 1 + 3 * i)],
      [target.map((entry) => -entry), ray.map(() => 1)],
    ];
  };

  test.each(cases(ray))("x goes to its ray from %j with weights %j", async (x, weights) => {
    const problem = conic(dualRay, inCone(ray.length), zeros, cone);
    expectAnswer(
      await byPath(problem, { target: { x }, weights: { x: weights } }),
      "x",
      onRay(ray, x, weights),
    );
  });

  test.each(cases(dualRay))("z, with no strictly feasible x, from %j with weights %j", async (z, weights) => {
    const problem = conic(
      [0],
      ray.map((entry) => [-entry]),
      ray,
      cone,
    );
    const options = { target: { z }, weights: { z: weights }, only: "dual" } as const;
    expectAnswer(await byPath(problem, options), "z", onRay(dualRay, z, weights));
  });
});

const repeated = conic(
  [1, 1],
  [
    [1, 1],
    [2, 2],
  ],
  [2, 4],
  { kind: "zero", size: 2 },
);

test("equations alone, one of them repeated", async () => {
  const result = await byPath(repeated, { target: { x: [3, 0] } });
  expectAnswer(result, "x", [2.5, -0.5]);
  expectAnswer(result, "z", [-0.2, -0.4]);
  expect(result.primal).toMatchObject({ distance: expect.closeTo(Math.SQRT1_2, 9), dimension: null });
});

test("what has no weight takes up the slack", async () => {
  const result = await byPath(repeated, {
    target: { x: [3, 9], z: [9, 1] },
    auxiliary: { x: [0, 1] },
    weights: { z: [0, 1] },
  });
  expectAnswer(result, "x", [3, -1]);
  expectAnswer(result, "z", [-3, 1]);
});

test("the dual's distance may be that of a linear image", async () => {
  // z0 + 2 z1 = -1, and z0 - z1 is to be 5.
  const dualMap = { matrix: columns([[1, -1]]), rows: 1 };
  expectAnswer(await byPath(repeated, { dualMap, target: { z: [5] } }), "z", [3, -2]);
});

test("a quadratic objective that leaves a segment", async () => {
  // (x0 + x1 - 2)^2 / 2 over x >= 0.
  const problem = {
    ...conic([-2, -2], inCone(2), [0, 0], { kind: "nonnegative", size: 2 }),
    P: columns([
      [1, 1],
      [0, 1],
    ]),
  };
  expectAnswer(await byPath(problem, { target: { x: [1, 0.5] } }), "x", [1.25, 0.75]);
  expectAnswer(await byPath(problem, { target: { x: [5, 0] } }), "x", [2, 0]);
});

const simplex = (q: number[]) =>
  conic(
    q,
    [[1, 1, 1], ...inCone(3)],
    [1, 0, 0, 0],
    { kind: "zero", size: 1 },
    { kind: "nonnegative", size: 3 },
  );

test("a small cost is not outweighed by the pull", async () => {
  expectAnswer(await byPath(simplex([1, 1, 1 + 1e-6]), { target: { x: [0.2, 0, 5] } }), "x", [0.6, 0.4, 0]);
});

test("priorities come before the distance", async () => {
  const options = { priorities: [Float64Array.of(0, 0, 1)], target: { x: [0.2, 0, 5] } };
  expectAnswer(await byPath(simplex([1, 1, 1]), options), "x", [0.6, 0.4, 0]);
});

test.each([
  ["primal_infeasible", conic([0], [[1], [-1]], [0, -1], { kind: "nonnegative", size: 2 })],
  ["dual_infeasible", conic([-1], [[-1]], [0], { kind: "nonnegative", size: 1 })],
])("%s is proved, though the path would exist", async (status, problem) => {
  expect(await projectConic(problem, backend, { method: "path" })).toMatchObject({
    status,
    primal: { status },
  });
});

test("an optimum that is not attained is not claimed", async () => {
  // min x0 with x0 x1 >= 1.
  const problem = conic(
    [1, 0],
    [
      [-1, -1],
      [-1, 1],
      [0, 0],
    ],
    [0, 0, 2],
    { kind: "second_order", size: 3 },
  );
  expect((await projectConic(problem, backend, { method: "path" })).status).toBe("inaccurate");
});

test("a limit stops it in any phase, at a finite point", async () => {
  const problem = simplex([1, 1, 2]);
  const { iterations } = await byPath(problem);
  for (let maxIterations = 0; maxIterations < iterations - 10; maxIterations += 3) {
    const result = await projectConic(problem, backend, { method: "path", maxIterations });
    expect(result.iterations).toBe(maxIterations);
    expect([...result.x, ...result.z].every(Number.isFinite)).toBe(true);
    if (result.status === "optimal") expectAnswer(result, "x", [0.5, 0.5, 0]);
    else expect(result.status).toBe("iteration_limit");
  }
});

test("Algorithm 1 is refused by name", async () => {
  await expect(projectConic(repeated, backend, { method: "lin" as never })).rejects.toThrow(InputError);
});

async function planted(kind: (typeof programKinds)[number], size: number, seed: number) {
  const { program, target, answer } = plantedProgram(kind, size, seed);
  const options = { target, method: "path", only: "primal" } as const;
  // A small program that falls short would go on to the dense engine.
  const result = await (kind === "tight"
    ? projectLowered(program, solver.conic as ConicSolver, options)
    : projectProgram(program, solver, options));
  const error = relativeError(valuesOf(result), valuesOf(answer));
  expect(result.steps).toContain("regularized-path");
  expect(error).toBeLessThan(Math.max(1e-12, 10 * Number(result.primal?.errorEstimate)));
  return { status: result.status, error };
}

test.each(programKinds.filter((kind) => kind !== "tight"))("planted %s", async (kind) => {
  const { status, error } = await planted(kind, kind === "chordal" ? 12 : 30, 1);
  expect(status).toBe("optimal");
  expect(error).toBeLessThan(1e-8);
});

test.each([1, 2, 3, 4])(
  "planted tight has at least three digits and a true status, seed %i",
  async (seed) => {
    const { status, error } = await planted("tight", 100, seed);
    expect(error).toBeLessThan(status === "optimal" ? 1e-7 : 1e-3);
  },
);
