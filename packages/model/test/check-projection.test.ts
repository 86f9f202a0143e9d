import { plantedProgram, programKinds, Random } from "@sdproj/fixtures";
import * as model from "@sdproj/model";
import {
  checkProgramProjection,
  checkProjection,
  createJsBackend,
  createProblem,
  createSolver,
  projectProgram,
} from "sdproj";
import { describe, expect, it } from "vitest";
import { dualCone, largestViolation } from "../src/check/cone-membership.js";
import { projectOnCone } from "../src/check/cone-projection.js";
import { form, linear, program } from "./support.js";

const backend = createJsBackend();
const SOLVED = "the certificate was not enough";
const refuse = () => Promise.reject(new Error(SOLVED));
const noSolver = { solve: refuse, project: refuse, conic: { solve: refuse, project: refuse } };

/** Whether the certificate alone proves it. */
const isProved = (p, point, options = {}) =>
  model.checkProgramProjection(p, point, noSolver, backend, options).then(
    ({ status }) => status === "verified",
    (error) =>
      error.message === SOLVED || /cannot hold/.test(error.message) ? false : Promise.reject(error),
  );
const statusOf = async (p, point, options = {}) =>
  (await checkProgramProjection(p, point, { ...options, backend })).status;

/** Maximize a + b with a + b <= 2: the optima run from (2, 0) to (0, 2). */
const segment = program([{ lower: 0 }, { lower: 0 }], [1, 1], [linear([1, 1], { upper: 2 })], "maximize");
const onSegment = (a, multiplier) => ({
  scalars: [a, 2 - a],
  duals: [[1]],
  nearest: { duals: [[multiplier]] },
});

it.each([
  ["second_order", 4],
  ["rotated", 4],
  ["exponential", 3],
  ["dual_exponential", 3],
  ["power", 5, [1, 2, 4]],
  ["dual_power", 3, [9, 1]],
])("projects on the %s cone", (kind, length, exponents?) => {
  const random = new Random(2);
  const cone = { kind, start: 0, length, exponents };
  for (let trial = 0; trial < 500; trial++) {
    const v = Float64Array.from({ length }, () =>
      trial % 7 === 0 && random.uniform() < 0.4
        ? 0
        : random.normal() * 1e-3 ** ((trial % 3) * random.uniform()),
    );
    const nearest = projectOnCone(cone, v, backend);
    const normal = nearest.map((entry, k) => entry - v[k]);
    const product = nearest.reduce((sum, entry, k) => sum + entry * normal[k], 0);
    const errors = [
      largestViolation([cone], nearest),
      largestViolation([dualCone(cone)], normal),
      Math.abs(product),
    ];
    expect(Math.max(...errors), String(v)).toBeLessThan(1e-12);
  }
});

describe("a certificate", () => {
  it.each(programKinds)("proves the planted projection of %s, and no other", async (kind) => {
    for (const seed of [1, 2]) {
      const { program: p, answer, duals, nearest, target } = plantedProgram(kind, 40, seed);
      const point = { ...answer, duals, nearest };
      expect(await isProved(p, point, { target })).toBe(true);
      const moved = { ...target, scalars: target.scalars.map((value, j) => value + 1e-4 * Math.sin(j)) };
      expect(await isProved(p, point, { target: moved })).toBe(false);
    }
  });

  it("may give either sign to a row that the optimal duals hold tight", async () => {
    expect(await isProved(segment, onSegment(1, 1))).toBe(true);
    expect(await isProved(segment, onSegment(1, -4), { target: { scalars: [5, 5] } })).toBe(true);
    expect(await isProved(segment, onSegment(2, -3), { target: { scalars: [5, 0] } })).toBe(true);
  });

  it("cannot be forged for another optimum", async () => {
    for (const a of [1.0001, 1.5, 2])
      for (const multiplier of [0, 1, a, 2 - a, 1e9, 1e17, -1e17, 1e300])
        expect(await isProved(segment, onSegment(a, multiplier)), `${a} ${multiplier}`).toBe(false);
  });

  it("gains nothing from a tiny dual on a row that is tight by chance", async () => {
    const capped = { ...segment, constraints: [...segment.constraints, linear([1], { upper: 1.5 })] };
    for (const tiny of [1e-8, 1e-11, 1e-15, 1e-20]) {
      const point = { scalars: [1.5, 0.5], duals: [[1], [tiny]], nearest: { duals: [[0.5], [1]] } };
      expect(model.checkProgram(capped, point).rowError).toBeLessThan(1e-7);
      expect(await isProved(capped, point)).toBe(false);
    }
  });

  it("may lean on a dual that is a billionth of the costs, if the duals are exact", async () => {
    // The optima have a + b = 2 and c = 0, and the target pulls c up hard.
    const row = linear([1, 1, 1], { lower: 2, upper: 2 });
    const p = program([{ lower: 0 }, { lower: 0 }, { lower: 0 }], [1e6, 1e6, 1e6 + 1e-3], [row]);
    const at = (a) => ({ scalars: [a, 2 - a, 0], duals: [[1e6]], nearest: { duals: [[1]] } });
    const target = { scalars: [0, 0, 1e4] };
    expect([await isProved(p, at(1), { target }), await isProved(p, at(1.0001), { target })]).toEqual([
      true,
      false,
    ]);
  });

  it("takes its own exposing duals, if they are optimal", async () => {
    const withExposing = (dual) => ({ ...onSegment(1, 1), nearest: { duals: [[1]], exposing: [[dual]] } });
    expect([await isProved(segment, withExposing(1)), await isProved(segment, withExposing(2))]).toEqual([
      true,
      false,
    ]);
  });

  it("does not pass off the nearest feasible point when the costs are tiny", async () => {
    const faint = { ...segment, objective: form([1e-9, 1e-9]) };
    expect(await isProved(faint, { scalars: [0, 0], duals: [[0]], nearest: { duals: [[0]] } })).toBe(false);
  });

  it("may hold only in the limit on a curved cone", async () => {
    // The optima of t - x are the ray (a, a, 0). No multiplier of the cone pulls across it.
    const cone = { kind: "second_order", name: "c", forms: [form([1]), form([0, 1]), form([0, 0, 1])] };
    const p = program([{}, {}, {}], [1, -1], [cone]);
    const target = { scalars: [2, 0, 5] };
    const at = (a) => ({ scalars: [a, a, 0], duals: [[1, -1, 0]], nearest: { duals: [[a - 2, a, -5]] } });
    const proved = await Promise.all([1, 1.0001, 0].map((a) => isProved(p, at(a), { target })));
    expect(proved).toEqual([true, false, false]);
  });

  it("counts weights, and no auxiliary variable", async () => {
    const weights = { scalars: [3, 1] };
    expect(await isProved(segment, onSegment(0.5, 1.5), { weights })).toBe(true);
    expect(await isProved(segment, onSegment(1, 1), { weights })).toBe(false);
    const helped = { ...segment, scalars: [segment.scalars[0], { ...segment.scalars[1], auxiliary: true }] };
    expect([await isProved(helped, onSegment(0, 0)), await isProved(helped, onSegment(1, 1))]).toEqual([
      true,
      false,
    ]);
  });
});

describe("a comparison", () => {
  it.each([
    [{ scalars: [1, 1] }, "verified"],
    [onSegment(1, 7), "verified"],
    [{ scalars: [1.0001, 0.9999] }, "refuted"],
    [onSegment(2, 2), "refuted"],
    [{ scalars: [0.5, 0.5] }, "unknown"],
  ])("finds %j %s", async (point, status) => {
    expect(await statusOf(segment, point)).toBe(status);
  });

  it("does not take a solver's word for a projection", async () => {
    const honest = createSolver(backend);
    // It projects the wrong target, and so agrees with the point.
    const project = (problem, options) =>
      honest.conic.project(problem, { ...options, target: { x: [5, 0] } });
    const solver = { ...honest, conic: { ...honest.conic, project } };
    const check = await model.checkProgramProjection(segment, { scalars: [2, 0] }, solver, backend);
    expect(check).toMatchObject({ status: "unknown", message: expect.stringContaining("misses by") });
  });

  it.each(["lp", "qp", "socp", "blocks", "exp"])(
    "tells a projection of %s from an optimum beside it",
    async (kind) => {
      const { program: p, target, answer } = plantedProgram(kind, 40);
      const result = await projectProgram(p, { target, backend });
      expect(await isProved(p, result, { target })).toBe(true);
      expect(await statusOf(p, answer, { target })).toBe("verified");
      const nudged = { ...target, scalars: target.scalars.map((value, j) => value + 3e-4 * Math.sin(j)) };
      const beside = await projectProgram(p, { target: nudged, backend });
      expect(await statusOf(p, beside, { target })).toBe("refuted");
    },
  );

  it("decides nothing if the solver is stopped", async () => {
    expect(await statusOf(segment, { scalars: [1, 1] }, { signal: AbortSignal.abort() })).toBe("unknown");
  });

  it("judges each side of a problem in standard form", async () => {
    // x0 + x1 = 2, said twice.
    const problem = createProblem({ blocks: [-2], C: [[1, 1]], A: [[[1, 1]], [[1, 1]]], b: [2, 2] });
    const judge = async (x, y, only?) =>
      (
        await checkProjection(
          problem,
          { X: [Float64Array.of(x, 2 - x)], y: Float64Array.of(y, 1 - y) },
          { only, backend },
        )
      ).status;
    expect([
      await judge(1, 0.5),
      await judge(1.0001, 0.5),
      await judge(1, 0.6),
      await judge(1, 0.6, "primal"),
    ]).toEqual(["verified", "refuted", "refuted", "verified"]);
  });
});

it.each([
  [{ ...onSegment(1, 1), nearest: {} }, "nearest has no duals"],
  [onSegment(1, Number.NaN), "nearest.duals[0]"],
  [{ duals: [[1]] }, "the point has no scalars"],
])("refuses the point %j", async (point, message) => {
  await expect(statusOf(segment, point)).rejects.toThrow(message);
});
