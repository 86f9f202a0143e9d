import { checkProgram, projectProgram, validateProgram, verifyProgramCertificate } from "@sdproj/model";
import { describe, expect, it } from "vitest";
import { expectNear, form, linear, program, solver } from "./support.js";

const lp = program([{ lower: 0 }, { lower: 0, upper: 1e12 }], [1, 2], [linear([1, 1], { lower: 1 })]);
const withMatrix = (p, size) => ({ ...p, matrices: [{ name: "X", size }] });

describe("checkProgram", () => {
  it("finds no error at an optimum", () => {
    expect(checkProgram(lp, { scalars: [1, 0], duals: [[1]] })).toEqual({
      objective: 1,
      dualObjective: 1,
      dimacs: [0, 0, 0, 0, 0, 0],
      rowError: 0,
      worstRow: null,
    });
  });

  it("measures each fault, and lets no remote bound hide one", () => {
    expectNear(checkProgram(lp, { scalars: [0, 1], duals: [[1]] }).dimacs, [0, 0, 0, 0, 1 / 4, 1 / 4]);
    expect(checkProgram(lp, { scalars: [0.5, 0] }).dimacs).toEqual([0.5 / 1.5, 0, null, null, null, null]);
    expectNear(checkProgram(lp, { scalars: [2, -1] }).dimacs[1], 1 / 2);
    expectNear(checkProgram(lp, { scalars: [1, 0], duals: [[1.5]] }).dimacs[2], 0.5 / 3);
    expectNear(checkProgram(lp, { scalars: [1, 0], duals: [[-1]] }).dimacs[2], 1 / 3);
  });

  it("measures how far a point is outside a cone", () => {
    const cone = (kind) =>
      program([{}, {}, {}], [], [{ kind, name: "c", forms: [form([1]), form([0, 1]), form([0, 0, 1])] }]);
    expectNear(checkProgram(cone("second_order"), { scalars: [4, 3, 4] }).dimacs[1], 1);
    expectNear(checkProgram(cone("rotated"), { scalars: [1, 1, 2] }).dimacs[1], 2 - Math.SQRT2);
    const matrix = withMatrix(program([], []), 2);
    expectNear(checkProgram(matrix, { matrices: [[1, 2, 2, 1]] }).dimacs[1], 1, 2);
    expect(checkProgram(matrix, { matrices: [[1, 1, 1, 1]] }).dimacs[1]).toBe(0);
  });
});

describe("verifyProgramCertificate", () => {
  const isValid = (p, certificate) => verifyProgramCertificate(p, certificate).valid;

  it("takes a dual ray only if it contradicts the bounds", () => {
    const capped = (upper) => program([{ upper }], [1], [linear([1], { lower: 2 })]);
    const ray = (dual) => ({ kind: "dual_ray", duals: [[dual]] });
    expect([1, 2, 3, Infinity].map((upper) => isValid(capped(upper), ray(1)))).toEqual([
      true,
      false,
      false,
      false,
    ]);
    expect([0, -1].map((dual) => isValid(capped(1), ray(dual)))).toEqual([false, false]);
  });

  it("takes a primal ray only if it improves and stays feasible", () => {
    const ray = (...scalars) => ({ kind: "primal_ray", scalars, matrices: [] });
    const upwards = { ...lp, sense: "maximize" };
    expect([ray(1, 0), ray(1, 1), ray(-1, 0)].map((r) => isValid(upwards, r))).toEqual([true, false, false]);
    expect(isValid(lp, ray(1, 0))).toBe(false);
  });

  it("follows a reduction from face to face", () => {
    // X00 = 0 forces X01 = 0, which contradicts X01 = 1.
    const entry = (j, value) => ({
      kind: "linear",
      name: "e",
      form: { matrices: [[0, 0, j, 1]] },
      lower: value,
      upper: value,
    });
    const weak = (corner) => withMatrix(program([], [], [entry(0, corner), entry(1, 2)]), 2);
    const steps = [
      [[-1], [0]],
      [[0], [1]],
    ];
    expect(isValid(weak(0), { kind: "reduction", steps })).toBe(true);
    expect(isValid(weak(1e-3), { kind: "reduction", steps })).toBe(false);
    expect(isValid(weak(0), { kind: "reduction", steps: steps.slice(1) })).toBe(false);
    expect(isValid(weak(0), { kind: "reduction", steps: [] })).toBe(false);
  });

  it("follows a reduction of the duals", () => {
    // min x1 with [x0, x1; x1, 1] psd is unbounded, though along no ray.
    const entries = [
      [0, 0, form([1])],
      [0, 1, form([0, 1])],
      [1, 1, { constant: 1 }],
    ];
    const parabola = program([{}, {}], [0, 1], [{ kind: "psd", name: "lmi", size: 2, entries }]);
    const steps = [{ scalars: [1, 0] }, { scalars: [0, -1] }];
    expect(isValid(parabola, { kind: "primal_reduction", steps })).toBe(true);
    expect(isValid(parabola, { kind: "primal_reduction", steps: steps.slice(1) })).toBe(false);
  });
});

it.each([
  [() => validateProgram({ ...lp, sense: "min" }), 'sense must be one of "minimize"'],
  [() => validateProgram({ ...lp, objective: form([1, 2, 3]) }), "the objective uses scalars[2]"],
  [() => validateProgram(program([{ lower: Number.NaN }], [])), 'lower bound of variable "x0"'],
  [() => validateProgram(program([{}], [], [linear([Infinity], {})])), "must be a finite number"],
  [() => validateProgram(program([], [], [{ kind: "cubic", name: "e" }])), 'kind of constraint "e"'],
  [() => validateProgram(program([], [], [{ kind: "rotated", name: "r", forms: [{}] }])), "2 or more forms"],
  [() => validateProgram(withMatrix({ ...lp, objective: { matrices: [[0, 0, 2, 1]] } }, 2)), "entry (0, 2)"],
  [() => projectProgram(withMatrix(lp, 40_000), solver), "but the limit is"],
  [() => checkProgram(lp, {}), "the point has no scalars"],
  [() => projectProgram(lp, solver, { target: { scalars: [1] } }), "target.scalars has length 1"],
  [() => projectProgram(lp, solver, { target: { X: [[1]] } }), 'target has "X"'],
  [() => projectProgram(lp, solver, { weights: { duals: [-1] } }), "must not be negative"],
  [() => projectProgram(lp, solver, { form: "both" }), "form must be one of"],
])("refuses case %#", async (act, message) => {
  await expect(async () => act()).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining(message),
  });
});
