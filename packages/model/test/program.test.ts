import { projectProgram, solveProgram, toStandardForm, verifyProgramCertificate } from "@sdproj/model";
import { describe, expect, it } from "vitest";
import { expectNear, FORMS, form, linear, program, solver } from "./support.js";

const unit = (k, n) => form(Array.from({ length: n }, (_, i) => +(i === k)));
const ball = (n, radius) => ({
  kind: "second_order",
  name: "ball",
  forms: [{ constant: radius }, ...Array.from({ length: n }, (_, k) => unit(k, n))],
});
const free = (n) => Array(n).fill({});

describe.each(FORMS)("in the %s form", (chosen) => {
  async function project(p, options = {}) {
    const result = await projectProgram(p, solver, { form: chosen, only: "primal", ...options });
    expect(result.status, result.message).toBe("optimal");
    return result;
  }

  it("keeps each kind of bound, and measures from the user's origin", async () => {
    const bounds = [
      {},
      { lower: 2 },
      { upper: -1 },
      { lower: -3, upper: 1 },
      { lower: 4, upper: 4 },
      { lower: -1e9, upper: 1e9 },
    ];
    const result = await project(program(bounds, []), { target: { scalars: [-7, 0, -5, 9, 0, 0.25] } });
    expectNear(result.scalars, [-7, 2, -5, 1, 4, 0.25]);
    expect(result.scalars[3]).toBeLessThanOrEqual(1);
    expect(result.primal).toMatchObject({ dimension: 5, distance: expect.closeTo(Math.hypot(2, 8, 4), 6) });
  });

  it("keeps a remote bound that matters", async () => {
    const box = (cost) => program([{ lower: 1, upper: 2e6 }], [cost]);
    const [pushed, drawn] = [await project(box(-1)), await project(box(0), { target: { scalars: [3e6] } })];
    expectNear([pushed.scalars[0] / 2e6, drawn.scalars[0] / 2e6], [1, 1]);
  });

  it("gives slacks no weight", async () => {
    const result = await project(program(free(2), [], [linear([1, 1], { lower: 2, upper: 1000 })]));
    expectNear(result.scalars, [1, 1]);
    expect(result.primal.dimension).toBe(2);
  });

  it("weighs the variables, free ones of either sign too", async () => {
    const line = program(free(2), [], [linear([1, -1], { lower: 4, upper: 4 })]);
    const result = await project(line, { weights: { scalars: [1, 3] } });
    expectNear(result.scalars, [3, -1]);
    expect(result.primal).toMatchObject({ dimension: 1, distance: expect.closeTo(Math.sqrt(12), 6) });
    expectNear((await project(line, { weights: { scalars: [0, 1] } })).scalars, [4, 0]);
    expectNear((await project(line, { target: { scalars: [4, 0] } })).scalars, [4, 0]);
  });

  it.each([1, 2, 3, 6])("projects onto a ball in %i dimensions", async (n) => {
    const target = Array.from({ length: n }, (_, k) => k + 3);
    const outside = await project(program(free(n), [], [ball(n, 2)]), { target: { scalars: target } });
    expectNear(
      outside.scalars,
      target.map((value) => (2 * value) / Math.hypot(...target)),
    );
    expect(outside.primal.dimension).toBe(n);
    const inside = await project(program(free(n), [], [ball(n, 50)]), { target: { scalars: target } });
    expectNear(inside.scalars, target);
    expect(inside.primal.dimension).toBe(n);
  });

  it.each([0, 1, 3])("solves over a rotated cone with %i more entries", async (n) => {
    // min p + 2 q with 2 p q >= ||(2, ..., 2)||^2 has p = 2 q = 2 sqrt(n).
    const forms = [unit(0, 2), unit(1, 2), ...Array(n).fill({ constant: 2 })];
    const result = await project(program(free(2), [1, 2], [{ kind: "rotated", name: "r", forms }]), {
      only: undefined,
    });
    expectNear(result.scalars, [2 * Math.sqrt(n), Math.sqrt(n)]);
    expectNear(result.duals, [1, 2, ...Array(n).fill(-2 / Math.sqrt(n))]);
    expect([result.primal.dimension, result.dual.dimension]).toEqual([0, 0]);
  });

  it.each([1, 2, 4])("projects the dual of a cone in %i dimensions", async (n) => {
    // At the apex of ||x|| <= 0, with x = 0 stated too, any dual (s, v) will do, and v is then the other duals.
    const rows = Array.from({ length: n }, (_, k) => ({
      kind: "linear",
      name: "zero",
      form: unit(k, n),
      lower: 0,
      upper: 0,
    }));
    const v = Array.from({ length: n }, (_, k) => k + 2);
    const result = await project(program(free(n), [], [ball(n, 0), ...rows]), {
      only: "dual",
      target: { duals: [[0, ...v], ...v.map(() => [0])] },
      weights: { duals: [1, ...v.map(() => 0)] },
    });
    expectNear(result.duals[0], [Math.hypot(...v) / 2, ...v.map((value) => value / 2)]);
    expect(result.primal).toBeUndefined();
  });

  it("measures a matrix variable in the Frobenius norm, beside a scalar", async () => {
    // X01 = x, with the target X = 5 I + 3 (ones off the diagonal) and x = 0: min 2 (x - 3)^2 + x^2.
    const tie = { scalars: [[0, -1]], matrices: [[0, 1, 0, 0.5]] };
    const p = {
      ...program(free(1), [], [{ kind: "linear", name: "tie", form: tie, lower: 0, upper: 0 }]),
      matrices: [{ name: "X", size: 2 }],
    };
    const result = await project(p, { target: { matrices: [[5, 3, 3, 5]] } });
    expectNear([result.scalars, result.matrices], [2, 5, 2, 2, 5]);
    expect(result.primal).toMatchObject({ dimension: 3, distance: expect.closeTo(Math.sqrt(6), 6) });
  });

  it("projects the dual of a matrix inequality", async () => {
    // min t with t I psd: the duals are the psd matrices of trace 1.
    const entries = [0, 1].map((i) => [i, i, form([1])]);
    const result = await project(program(free(1), [1], [{ kind: "psd", name: "lmi", size: 2, entries }]), {
      only: "dual",
      target: { duals: [[1.1, 0.8, 0.8, -0.1]] },
    });
    expectNear(result.duals, [0.8, 0.4, 0.4, 0.2]);
    expect(result.dual).toMatchObject({ dimension: 2, distance: expect.closeTo(Math.SQRT1_2, 6) });
  });

  it("shares a dual between repeated rows, one of them a range", async () => {
    const rows = [linear([1], { lower: -5, upper: 1 }), linear([2], { upper: 2 })];
    const result = await project(program(free(1), [1], rows, "maximize"), {
      only: "dual",
      target: { duals: [[0.4], [0]] },
    });
    expectNear(result.duals, [0.52, 0.24]);
    expect(result.dual.dimension).toBe(1);
  });

  it.each([
    ["minimize", 1],
    ["maximize", -1],
  ])("signs the objective, duals and reduced costs to %s", async (sense, sign) => {
    const p = program(
      [{ lower: 1 }, { lower: 0, upper: 2 }, {}],
      [],
      [linear([1, 1, 1], { lower: 9 }), linear([1, 0, -1], { lower: -3, upper: -3 })],
      sense,
    );
    p.objective = form([5 * sign, sign, 3 * sign], 10);
    // With x2 = x0 + 3, a unit of the first row costs 4 by x0 and 1 by x1, so x = (2, 2, 5).
    const result = await solveProgram(p, solver, { form: chosen });
    expect(result.status).toBe("optimal");
    expectNear([result.objective, result.dualObjective], [10 + 27 * sign, 10 + 27 * sign], 5);
    expectNear(result.scalars, [2, 2, 5], 5);
    expectNear([result.duals, result.reducedCosts.scalars], [4 * sign, sign, 0, -3 * sign, 0], 5);

    const standard = toStandardForm(p, { form: chosen });
    const point = await solver.solve(standard.problem);
    expectNear(standard.sign * point.objective + standard.offset, result.objective, 5);
    expectNear(standard.recover(point).scalars, [2, 2, 5], 5);
  });

  it("solves a program with nothing left to choose", async () => {
    const result = await project(program([{ lower: 3, upper: 3 }], [2]), { only: undefined });
    expect(result).toMatchObject({ objective: 6, primal: { dimension: 0, distance: 3 } });
    expect((await project(program([], []))).objective).toBe(0);
  });

  const corner = {
    kind: "psd",
    name: "lmi",
    size: 2,
    entries: [
      [0, 1, { constant: 1 }],
      [1, 1, form([1])],
    ],
  };
  it.each([
    [
      "primal_infeasible",
      program([{ upper: 1 }, { lower: 0, upper: 2 }], [1, 1], [linear([1, 1], { lower: 4 })], "maximize"),
    ],
    ["primal_infeasible", program([{ lower: 3, upper: 3 }], [1], [linear([1], { upper: 2 })])],
    ["primal_infeasible", program(free(4), [], [ball(4, 1), linear([1, 1, 1, 1], { lower: 3 })])],
    [
      "dual_infeasible",
      program([{ lower: 5 }, {}], [1, 2], [linear([1, -1], { lower: 1, upper: 2 })], "maximize"),
    ],
    ["dual_infeasible", program(free(1), [1])],
    ...(chosen === "primal" ? [["primal_infeasible", program(free(1), [], [corner])]] : []),
  ])("proves a program %s (%#)", async (status, p) => {
    for (const run of [solveProgram, projectProgram]) {
      const result = await run(p, solver, { form: chosen });
      expect(result.status).toBe(status);
      expect(verifyProgramCertificate(p, result.certificate)).toMatchObject({ valid: true });
    }
  });

  it("names bounds that cross", async () => {
    const result = await solveProgram(program([{ lower: 2, upper: 1 }], [1]), solver, { form: chosen });
    expect(result).toMatchObject({
      status: "primal_infeasible",
      message: expect.stringContaining('"x0", 2, is above'),
    });
  });
});

describe("the choice of form", () => {
  it("is dual for a large matrix inequality, and primal for a large matrix variable", () => {
    const entries = Array.from({ length: 30 }, (_, i) => [i, i, form([1], -i)]);
    const lmi = toStandardForm(program(free(1), [1], [{ kind: "psd", name: "lmi", size: 30, entries }]));
    expect([lmi.form, lmi.problem.b.length]).toEqual(["dual", 1]);
    const row = { kind: "linear", name: "r", form: { matrices: [[0, 0, 0, 1]] }, lower: 1, upper: 1 };
    const variable = toStandardForm({ ...program([], [], [row]), matrices: [{ name: "X", size: 30 }] });
    expect([variable.form, variable.problem.b.length]).toEqual(["primal", 1]);
  });
});

describe("a run that falls short", () => {
  const p = program([{ lower: 0 }, { lower: 0 }], [1, 2], [linear([1, 1], { lower: 1, upper: 1 })]);
  /** A solver whose first answers are off by 1e-3, under this status. */
  const spoilt = (status, times) => {
    const calls = [];
    const solve = async (problem, options) => {
      const result = await solver.solve(problem, { ...options, tolerance: 1e-8 });
      if (calls.push({ problem, options }) > times) return result;
      return { ...result, status, y: result.y.map((value) => value + 1e-3) };
    };
    return { calls, solve };
  };

  it("is never optimal unless it is so on the program", async () => {
    expect((await solveProgram(p, spoilt("optimal", 9), { form: "primal" })).status).toBe("inaccurate");
  });

  it("is repeated with a finer tolerance, within the same limits", async () => {
    const [mock, steps] = [spoilt("optimal", 1), []];
    const result = await solveProgram(p, mock, {
      maxIterations: 99,
      onProgress: (step) => steps.push(step.iteration),
    });
    expect(result.status).toBe("optimal");
    expect(mock.calls[1].options.tolerance).toBeLessThan(1e-9);
    expect(mock.calls[1].options.maxIterations).toBe(99 - result.iterations / 2);
    expect(steps).toEqual(Array.from({ length: result.iterations }, (_, i) => i + 1));
  });

  it("is repeated in the other form", async () => {
    const mock = spoilt("stalled", 1);
    expect((await solveProgram(p, mock)).status).toBe("optimal");
    expect(mock.calls.map(({ problem }) => problem.b.length)).toEqual([1, 2]);
  });

  it("is not repeated when a limit ended it", async () => {
    expect(await solveProgram(p, solver, { maxIterations: 2 })).toMatchObject({
      status: "iteration_limit",
      iterations: 2,
    });
  });
});
