import { analyzeProgram, projectProgram, solveProgram } from "@sdproj/model";
import { describe, expect, it } from "vitest";
import { expectNear, form, linear, program, solver } from "./support.js";

const denseOnly = { solve: solver.solve, project: solver.project };
const segment = program([{ lower: 0 }, { lower: 0 }], [1, 1], [linear([1, 1], { lower: 1, upper: 1 })]);

/** A dense engine whose first projection is off by 1e-3, under this status. */
function spoiltOnce(status: string) {
  let calls = 0;
  const project = async (problem, options) => {
    const result = await solver.project(problem, { ...options, tolerance: 1e-8 });
    return calls++ > 0 ? result : { ...result, status, y: result.y.map((value) => value + 1e-3) };
  };
  return { project };
}

const withMatrix = (size: number, cost: number[][], rows: [entries: number[][], value: number][]) => ({
  ...program(
    [],
    [],
    rows.map(([matrices, value], k) => ({
      kind: "linear",
      name: `c${k}`,
      form: { matrices },
      lower: value,
      upper: value,
    })),
  ),
  objective: { matrices: cost },
  matrices: [{ name: "X", size }],
});

it("names no fallback where none ran", async () => {
  for (const each of [solver, denseOnly]) {
    const { steps } = await projectProgram(segment, each);
    expect(steps).toContain("nearest");
    expect(steps.join()).not.toMatch(/restore-bounds|finer-tolerance|balance-cones|other-form|dense-engine/);
  }
});

it("restore-bounds: a remote bound is left out until it matters", async () => {
  const box = (cost) => program([{ lower: 1, upper: 2e6 }], [cost]);
  const [low, high] = [await projectProgram(box(1), denseOnly), await projectProgram(box(-1), denseOnly)];
  expectNear([low.scalars[0], high.scalars[0] / 2e6], [1, 1]);
  expect([low, high].map(({ steps }) => steps.includes("restore-bounds"))).toEqual([false, true]);
});

describe("finer-tolerance", () => {
  it("follows a projection that is optimal in standard form alone", async () => {
    const result = await projectProgram(segment, spoiltOnce("optimal"));
    expect(result).toMatchObject({ status: "optimal", steps: expect.arrayContaining(["finer-tolerance"]) });
    expectNear(result.scalars, [0.5, 0.5]);
  });

  it("follows a solve that is optimal in conic form alone, once", async () => {
    const run = async (spoilt: number) => {
      const tolerances = [];
      const solve = async (problem, options) => {
        const result = await solver.conic.solve(problem, options);
        const isSpoilt = tolerances.push(options.tolerance) <= spoilt;
        return isSpoilt ? { ...result, status: "optimal", x: result.x.map((value) => value + 1e-3) } : result;
      };
      const { status } = await solveProgram(segment, { conic: { solve } });
      return [status, ...tolerances.map((tolerance) => Math.round(Math.log10(tolerance)))];
    };
    expect(await run(1)).toEqual(["optimal", -7, -12]);
    expect(await run(9)).toEqual(["inaccurate", -7, -12]);
  });
});

describe("balance-cones: least squares with data near 1e8", () => {
  const residuals = [1e8, 2e8, 6e8].map((y) => form([0, 1], -y));
  const fit = program(
    [{}, {}],
    [1, 0],
    [{ kind: "rotated", name: "fit", forms: [form([1]), form([], 0.5), ...residuals] }],
  );
  const only = "primal";

  it.each([
    ["on the conic core", () => projectProgram(fit, solver, { only })],
    ["on the dense engine", () => projectProgram(fit, denseOnly, { only })],
    ["on a kept set", async () => (await analyzeProgram(fit, solver)).project({ only })],
  ])("%s", async (_, run) => {
    const result = await run();
    expect(result).toMatchObject({ status: "optimal", steps: expect.arrayContaining(["balance-cones"]) });
    expect(result.objective / 14e16).toBeCloseTo(1, 6);
  });
});

describe("other-form", () => {
  it("follows a linear program that stalls, unless the form was chosen", async () => {
    const result = await projectProgram(segment, spoiltOnce("stalled"));
    expect(result).toMatchObject({ status: "optimal", steps: expect.arrayContaining(["other-form"]) });
    expect((await projectProgram(segment, spoiltOnce("stalled"), { form: "primal" })).status).toBe("stalled");
  });

  it("does not make an optimum of an infimum that is not attained", async () => {
    // The least X00 with X01 = 1.
    const result = await solveProgram(withMatrix(2, [[0, 0, 0, 1]], [[[[0, 0, 1, 1]], 2]]), solver);
    expect(result.status).toBe("inaccurate");
  });

  it("does not find a false optimum of an ill-posed sum of squares", async () => {
    // The least t with x + t = s0 + x s1 + (x^2 - 1) s2 for sums of squares is 0, but within rounding it is -1.
    const sizes = [6, 5, 5];
    const part = (block, degree, value = 1) =>
      Array.from({ length: sizes[block] }, (_, i) => [block, i, degree - i, value]).filter(
        ([, i, j]) => i <= j && j < sizes[block],
      );
    const coefficient = (k) => ({
      matrices: [part(0, k), part(1, k - 1), part(2, k - 2), part(2, k, -1)].flat(),
    });
    const constraints = Array.from({ length: 10 }, (_, k) => ({
      kind: "linear",
      name: `x^${k + 1}`,
      form: coefficient(k + 1),
      lower: +(k === 0),
      upper: +(k === 0),
    }));
    const matrices = sizes.map((size, k) => ({ name: `s${k}`, size }));
    const result = await solveProgram(
      { ...program([], [], constraints), objective: coefficient(0), matrices },
      solver,
    );
    expect(result.status === "optimal" ? result.objective : 0).toBeCloseTo(0, 5);
  });
});

it("dense-engine: facial reduction proves weakly infeasible programs infeasible", async () => {
  const steps = new Set<string>();
  for (const size of [2, 3, 4]) {
    for (const value of [0.01, 0.3, 1, 2, 5, 70, 1000]) {
      // X00 = 0 forces X01 = 0.
      const weak = withMatrix(
        size,
        [],
        [
          [[[0, 0, 0, 1]], 0],
          [[[0, 0, 1, 1]], value],
        ],
      );
      const result = await projectProgram(weak, solver);
      expect(result.status, `order ${size}, X01 = ${value / 2}`).toBe("primal_infeasible");
      for (const step of result.steps) steps.add(step);
    }
  }
  expect(steps).toContain("dense-engine");
});
