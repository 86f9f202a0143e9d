import { plantedProgram } from "@sdproj/fixtures";
import {
  checkProgram,
  createJsBackend,
  InputError,
  solveConic,
  solveProgram,
  verifyProgramCertificate,
} from "sdproj";
import { describe, expect, test } from "vitest";
import { distance, form, program, row } from "./support.js";

describe("each cone", () => {
  const [t, one, two] = [form([1]), form([], 1), form([], 2)];
  test.each([
    ["second_order", { kind: "second_order", forms: [t, form([], 3), form([], 4)] }, 5],
    ["rotated", { kind: "rotated", forms: [t, two, form([], 6)] }, 9],
    ["exponential", { kind: "exponential", forms: [t, two, one] }, 2 * Math.exp(0.5)],
    ["dual_exponential", { kind: "dual_exponential", forms: [t, one, form([], -2)] }, 2 * Math.exp(-1.5)],
    ["power", { kind: "power", exponents: [1, 2], forms: [t, one, two] }, 8],
    [
      "power with three bases and a norm",
      { kind: "power", exponents: [2, 1, 1], forms: [t, two, form([], 8), form([], 6), form([], 8)] },
      25,
    ],
    ["dual_power", { kind: "dual_power", exponents: [1, 1], forms: [t, one, form([], 4)] }, 4],
    [
      "psd",
      {
        kind: "psd",
        size: 2,
        entries: [
          [0, 0, t],
          [0, 1, two],
          [1, 1, one],
        ],
      },
      4,
    ],
  ])("%s has its closed form, and duals that prove it", async (_, cone, least) => {
    const given = program([1], [{ name: "cone", ...cone } as never]);
    const result = await solveProgram(given);
    expect(result.status).toBe("optimal");
    expect(result.objective).toBeCloseTo(least, 6);
    expect(checkProgram(given, result).dualObjective).toBeCloseTo(least, 6);
  });
});

test.each(["lp", "qp", "socp", "one-cone", "blocks", "exp"] as const)(
  "reaches the planted objective of %s",
  async (kind) => {
    const planted = plantedProgram(kind, 120, 3);
    const result = await solveProgram(planted.program, { backend: createJsBackend() });
    expect(result.status).toBe("optimal");
    expect(Math.abs(result.objective - planted.objective)).toBeLessThan(
      1e-6 * (1 + Math.abs(planted.objective)),
    );
  },
);

test.each(["banded", "norm"] as const)(
  "takes a %s program of 30,000 entries, which no dense form could",
  async (kind) => {
    const planted = plantedProgram(kind, 30_000);
    const result = await solveProgram(planted.program);
    expect(result.status).toBe("optimal");
    expect(result.objective / planted.objective).toBeCloseTo(1, 6);
  },
);

describe("a quadratic objective", () => {
  const base = program([-2, -6], [row([1, 1], -Infinity, 1)]);
  test("is minimized, or maximized when it is concave", async () => {
    const least = await solveProgram({
      ...base,
      quadratic: [
        [0, 0, 2],
        [1, 1, 2],
      ],
    });
    expect(distance(least.scalars, [-0.5, 1.5])).toBeLessThan(1e-7);
    expect(least.duals[0][0]).toBeCloseTo(-3, 6);
    const most = await solveProgram({
      ...base,
      sense: "maximize",
      objective: form([2, 6]),
      quadratic: [
        [0, 0, -2],
        [1, 1, -2],
      ],
    });
    expect(most.objective).toBeCloseTo(5.5, 6);
  });

  test.each([
    [[[0, 0, -1]]],
    [[[0, 1, 1]]],
    [
      [
        [0, 0, 1],
        [1, 1, 1],
        [0, 1, 1.001],
      ],
    ],
  ])("is refused where it is not convex: %j", async (quadratic) => {
    await expect(solveProgram({ ...base, quadratic: quadratic as never })).rejects.toThrow(/not convex/);
  });
});

describe("no optimum", () => {
  test.each([
    [
      "rows that contradict",
      "primal_infeasible",
      program([1, 1], [row([1, 1], 2), row([1, 1], -Infinity, 1)]),
    ],
    [
      "dependent equalities that contradict",
      "primal_infeasible",
      program([1, 1], [row([1], 0, 0), row([0, 1], 0, 0), row([1, 1], 1, 1)], 0),
    ],
    [
      "a violation of 1 beside 1e9",
      "primal_infeasible",
      program([1, 1], [row([1], 1e9, 1e9), row([0, 1], -Infinity, -1)], 0),
    ],
    [
      "exp(x) <= -1",
      "primal_infeasible",
      program([0], [{ kind: "exponential", name: "e", forms: [form([], -1), form([], 1), form([1])] }]),
    ],
    ["an open direction", "dual_infeasible", program([-1, 0], [row([1, -1], 0, 0)], 0)],
    ["a variable in no row", "dual_infeasible", program([1, 1], [row([1], 0)])],
  ])("%s gives %s with a proof", async (_, status, given) => {
    const result = await solveProgram(given);
    expect(result.status).toBe(status);
    expect(verifyProgramCertificate(given, result.certificate as never).valid).toBe(true);
  });
});

describe("a large solution is not a ray", () => {
  test("1, 10, ..., 1e10", async () => {
    const unit = (k: number) => Array.from({ length: 11 }, (_, j) => Number(j === k));
    const links = Array.from({ length: 10 }, (_, k) => row(unit(k + 1).with(k, -10), 0, 0));
    const result = await solveProgram(program(unit(10), [row(unit(0), 1, 1), ...links], 0));
    expect(result.status).toBe("optimal");
    expect(result.objective / 1e10).toBeCloseTo(1, 6);
  });

  test("least squares with data near 1e6", async () => {
    const residuals = [1e6, 2e6, 6e6].map((y) => form([0, 1], -y));
    const result = await solveProgram(
      program([1, 0], [{ kind: "rotated", name: "fit", forms: [form([1]), form([], 0.5), ...residuals] }]),
    );
    expect(result.status).toBe("optimal");
    expect(result.objective / 14e12).toBeCloseTo(1, 6);
  });
});

test("a duality gap is not optimal", async () => {
  // X00 = 0 empties the first row, so X11 = 1 and the least cost is 1, while no duals prove more than 0.
  const equal = (name: string, matrices: number[][], value: number) => ({
    kind: "linear",
    name,
    form: { matrices },
    lower: value,
    upper: value,
  });
  const constraints = [
    equal("empty", [[0, 0, 0, 1]], 0),
    equal(
      "link",
      [
        [0, 1, 1, 1],
        [0, 0, 2, 1],
      ],
      1,
    ),
  ] as never;
  const given = {
    ...program([], constraints),
    matrices: [{ name: "X", size: 3 }],
    objective: { matrices: [[0, 1, 1, 1]] as const },
  };
  expect((await solveProgram(given)).status).toBe("inaccurate");
});

test("limits end a run with their status", async () => {
  const { program: given } = plantedProgram("lp", 100);
  expect(await solveProgram(given, { maxIterations: 2 })).toMatchObject({
    status: "iteration_limit",
    iterations: 2,
  });
  expect((await solveProgram(given, { timeLimit: 0 })).status).toBe("time_limit");
  expect((await solveProgram(given, { signal: AbortSignal.abort() })).status).toBe("aborted");
});

test.each([1e20, 1e25])("a bound of %s that decides the optimum is reached", async (upper) => {
  const result = await solveProgram({
    ...program([-1], [row([1], 1)]),
    scalars: [{ name: "x", lower: 0, upper }],
  });
  expect(result.status).toBe("optimal");
  expect(result.objective / upper).toBeCloseTo(-1, 6);
});

describe("the conic form", () => {
  const A = { start: Int32Array.of(0, 1), index: Int32Array.of(0), value: Float64Array.of(-1) };
  const problem = {
    q: Float64Array.of(2),
    A,
    b: Float64Array.of(-3),
    cones: [{ kind: "nonnegative", size: 1 }],
  } as const;
  test("gives x, s and z", async () => {
    const { x, s, z } = await solveConic(problem);
    expect(distance([x[0], s[0], z[0]], [3, 0, 2])).toBeLessThan(1e-7);
  });

  test.each([
    [{ cones: [{ kind: "zero", size: 2 }] }, /the cones take 2 rows, but b has 1/],
    [{ cones: [{ kind: "power", alpha: 1 }] }, /alpha/],
    [{ A: { ...A, index: Int32Array.of(1) } }, /column 0 of A/],
    [{ b: Float64Array.of(Number.NaN) }, /b\[0\]/],
  ])("names a fault: %j", async (change, message) => {
    const run = solveConic({ ...problem, ...change } as never);
    await expect(run).rejects.toThrow(message);
    await expect(run).rejects.toBeInstanceOf(InputError);
  });
});
