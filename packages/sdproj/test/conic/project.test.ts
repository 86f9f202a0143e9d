import {
  disguises,
  plantedProgram,
  Random,
  relativeError,
  sampledDimension,
  valuesOf,
} from "@sdproj/fixtures";
import { analyzeProgram, checkProgramProjection, projectProgram, rangeProgram, solveProgram } from "sdproj";
import { describe, expect, test } from "vitest";
import { distance, form, program, row } from "./support.js";

/** Every split of 6 among three nonnegative variables is optimal. */
const tie = program([1, 1, 1], [row([1, 1, 1], 6)], 0);

describe("closed forms", () => {
  test.each([
    [undefined, undefined, [2, 2, 2]],
    [[7, 3, -5], undefined, [5, 1, 0]],
    [undefined, [1, 2, 2], [3, 1.5, 1.5]],
  ])("target %j and weights %j give %j", async (target, weights, answer) => {
    const result = await projectProgram(tie, { target: { scalars: target }, weights: { scalars: weights } });
    expect(result).toMatchObject({ status: "optimal", primal: { dimension: 2 }, dual: { dimension: 0 } });
    expect(distance(result.scalars, answer)).toBeLessThan(1e-13);
    expect(result.steps).toEqual(["solve", "polish", "dimension", "nearest"]);
  });

  test("a variable on its bound is there exactly", async () => {
    expect((await projectProgram(tie, { target: { scalars: [7, 3, -5] } })).scalars[2]).toBe(0);
  });

  test("a repeated row shares its multiplier", async () => {
    const result = await projectProgram(program([5], [row([1], 1), row([2], 2)]));
    expect(
      distance(
        result.duals.map(([dual]) => dual),
        [1, 2],
      ),
    ).toBeLessThan(1e-13);
    expect(result.dual?.dimension).toBe(1);
  });

  test("an auxiliary variable has no weight and adds no dimension", async () => {
    const base = program([0, 0], [row([-1, 1], 10), row([1], 1, 3)]);
    const result = await projectProgram({
      ...base,
      scalars: [{ name: "x" }, { name: "t", auxiliary: true }],
    });
    expect(result.scalars[0]).toBeCloseTo(1, 12);
    expect(result.primal).toMatchObject({ status: "optimal", dimension: 1 });
  });

  test("a singular quadratic leaves its null space free", async () => {
    const flat = {
      ...program([-4, -4], []),
      quadratic: [
        [0, 0, 2],
        [0, 1, 2],
        [1, 1, 2],
      ] as const,
    };
    const result = await projectProgram(flat, { target: { scalars: [3, 0] } });
    expect(distance(result.scalars, [2.5, -0.5])).toBeLessThan(1e-13);
    expect(result.primal?.dimension).toBe(1);
  });

  test("a definite quadratic needs no second solve, and still gives a proof", async () => {
    const strict = {
      ...program([-3, 3], [], 0),
      quadratic: [
        [0, 0, 2],
        [0, 1, 1],
        [1, 1, 2],
      ] as const,
    };
    const result = await projectProgram(strict, { only: "primal" });
    expect(distance(result.scalars, [1.5, 0])).toBeLessThan(1e-13);
    expect(result.steps).toEqual(["solve", "polish"]);
    expect(await checkProgramProjection(strict, result)).toMatchObject({
      status: "verified",
      evidence: "certificate",
    });
  });

  test("the optimal set may be a ray of a second-order cone", async () => {
    const cone = {
      kind: "second_order",
      name: "c",
      forms: [form([1]), form([0, 1]), form([0, 0, 1])],
    } as const;
    const result = await projectProgram(program([1, -1, 0], [cone]), { target: { scalars: [1, 3, 7] } });
    expect(distance(result.scalars, [2, 2, 0])).toBeLessThan(1e-12);
    expect(result.primal?.dimension).toBe(1);
  });
});

describe.each(["lp", "qp", "socp", "one-cone", "blocks", "exp"] as const)("planted %s", (kind) => {
  test.each([1, 2])("is exact, within its estimate, and verified, seed %i", async (seed) => {
    const { program: given, target, answer } = plantedProgram(kind, 150, seed);
    const result = await projectProgram(given, { target });
    const error = relativeError(valuesOf(result), valuesOf(answer));
    expect(result.status).toBe("optimal");
    expect(error).toBeLessThan(1e-9);
    expect(error).toBeLessThan(Math.max(1e-12, 10 * (result.primal?.errorEstimate ?? 0)));
    expect(await checkProgramProjection(given, result, { target })).toMatchObject({
      status: "verified",
      evidence: "certificate",
    });
  });
});

test.each([
  ["lp", 60],
  ["qp", 60],
  ["socp", 25],
  ["one-cone", 25],
  ["blocks", 10],
  ["exp", 30],
  ["tight", 20],
  ["chordal", 8],
] as const)("the dimension of planted %s is the rank of its optimal points", async (kind, size) => {
  const { program: given, answer } = plantedProgram(kind, size, 2);
  const set = await analyzeProgram(given);
  const rank = await sampledDimension(
    answer,
    (target) => set.project({ target, only: "primal" }),
    new Random(1),
  );
  expect(rank).toBeGreaterThan(0);
  expect((await set.project({ only: "primal" })).primal?.dimension).toBe(rank);
});

describe.each(Object.entries(disguises))("under the disguise %s", (_, disguise) => {
  test.each(["lp", "qp", "socp"] as const)("the answer and the dimension of %s stay", async (kind) => {
    for (const seed of [1, 2, 3]) {
      const planted = plantedProgram(kind, 25, seed);
      const plain = await projectProgram(planted.program, { only: "primal" });
      const { scalars } = planted.answer;
      const question = {
        program: planted.program,
        target: planted.target.scalars,
        weights: scalars.map(() => 1),
        answer: scalars,
      };
      const { program: given, target, weights, answer } = disguise(question, new Random(seed));
      const result = await projectProgram(given, {
        target: { scalars: target },
        weights: { scalars: weights },
        only: "primal",
      });
      expect(result).toMatchObject({ status: "optimal", primal: { dimension: plain.primal?.dimension } });
      // Each entry in its first units, so that a large one hides no error in the others.
      const errors = answer.map(
        (value, j) =>
          (Math.sqrt(weights[j]) * (result.scalars[j] - value)) /
          (1 + Math.sqrt(weights[j]) * Math.abs(value)),
      );
      expect(Math.hypot(...errors)).toBeLessThan(1e-7);
      expect((await solveProgram(given)).status).toBe("optimal");
    }
  });
});

test("a solution set solves once for many targets", async () => {
  const set = await analyzeProgram(tie);
  for (const [target, answer] of [
    [
      [7, 3, -5],
      [5, 1, 0],
    ],
    [
      [0, 0, 9],
      [0, 0, 6],
    ],
  ]) {
    const result = await set.project({ target: { scalars: target } });
    expect(distance(result.scalars, answer)).toBeLessThan(1e-13);
    expect(result.steps).not.toContain("solve");
  }
});

describe("priorities", () => {
  test("each is optimized on the face of the one before", async () => {
    const result = await projectProgram(tie, { priorities: [form([1])], target: { scalars: [9, 1, 0] } });
    expect(distance(result.scalars, [0, 3.5, 2.5])).toBeLessThan(1e-13);
    expect(result.primal?.dimension).toBe(1);
    const solved = await solveProgram(tie, { priorities: [form([1]), form([0, -1])] });
    expect(distance(solved.scalars, [0, 6, 0])).toBeLessThan(1e-12);
  });

  test("an unbounded one is named", async () => {
    const result = await solveProgram(program([1, 0], [], 0), { priorities: [form([0, -1])] });
    expect(result).toMatchObject({
      status: "inaccurate",
      message: expect.stringMatching(/Priority 1 is unbounded/),
    });
  });
});

test("ranges are those of the optimal set, not the feasible one", async () => {
  const given = program([1, 1, 2, 0], [row([1, 1, 1], 6), row([1], -Infinity, 4)], 0);
  const { status, ranges } = await rangeProgram(given);
  expect(status).toBe("optimal");
  expect(distance(ranges.flat().slice(0, 7), [0, 4, 2, 6, 0, 0, 0])).toBeLessThan(1e-7);
  expect(ranges[3][1]).toBe(Infinity);
  const sum = await rangeProgram(given, { forms: [form([1, 1], 1)] });
  expect(distance(sum.ranges[0], [7, 7])).toBeLessThan(1e-12);
});

test("a range may lie in a proper face of a semidefinite cone", async () => {
  // The cost empties the last row, which leaves the matrices of order 2 with a trace of 1.
  const entry = (i: number, j: number) => [0, i, j, 1] as const;
  const trace = {
    kind: "linear",
    name: "trace",
    form: { matrices: [entry(0, 0), entry(1, 1), entry(2, 2)] },
    lower: 1,
    upper: 1,
  } as const;
  const given = {
    ...program([], [trace]),
    matrices: [{ name: "X", size: 3 }],
    objective: { matrices: [entry(2, 2)] },
  };
  const { status, ranges } = await rangeProgram(given, {
    forms: [entry(0, 0), entry(0, 1), entry(0, 2)].map((term) => ({ matrices: [term] })),
  });
  expect(status).toBe("optimal");
  expect(distance(ranges.flat(), [0, 1, -1, 1, 0, 0])).toBeLessThan(1e-7);
});

test("the standard form too gives auxiliary variables no weight", async () => {
  const base = program([0, 0], [row([1, 1], 10), row([1], 1, 8)]);
  const result = await projectProgram(
    { ...base, scalars: [{ name: "x" }, { name: "t", auxiliary: true, upper: 20 }] },
    { form: "dual", only: "primal" },
  );
  expect(result.scalars[0]).toBeCloseTo(1, 6);
});

test.each([
  ["x y >= 1", { kind: "rotated", forms: [form([1]), form([0, 1]), form([], 1)] }],
  ["x >= exp(-y)", { kind: "exponential", forms: [form([1]), form([], 1), form([0, -1])] }],
])("the least x with %s is not attained, so no projection is optimal", async (_, cone) => {
  const result = await projectProgram(program([1, 0], [{ name: "cone", ...cone } as never]));
  expect(result.status).toBe("inaccurate");
  expect(result.objective).toBeCloseTo(0, 4);
});

describe("far out on an exponential cone", () => {
  /** The least t with t >= exp(r), for r between these bounds. */
  const tail = (lower: number, upper = Infinity) =>
    program(
      [1, 0],
      [
        { kind: "exponential", name: "cone", forms: [form([1]), form([], 1), form([0, 1])] },
        row([0, 1], lower, upper),
      ],
    );

  test("an r that only the lost curvature would place is not called optimal", async () => {
    const result = await projectProgram(tail(-50), { only: "primal" });
    expect(result.status === "optimal" ? result.scalars[1] : -50).toBeCloseTo(-50, 5);
  });

  test("an r that an equation holds has a certificate", async () => {
    const result = await projectProgram(tail(-25, -25), { only: "primal" });
    expect(result).toMatchObject({ status: "optimal", primal: { dimension: 0 } });
    expect(await checkProgramProjection(tail(-25, -25), result)).toMatchObject({
      status: "verified",
      evidence: "certificate",
    });
  });
});

test("a stopped projection claims nothing", async () => {
  const { program: given } = plantedProgram("lp", 100);
  const whole = await projectProgram(given, { only: "primal" });
  for (const maxIterations of [3, Math.floor(whole.iterations / 2), whole.iterations - 6]) {
    const result = await projectProgram(given, { only: "primal", maxIterations });
    expect(result).toMatchObject({ status: "iteration_limit", primal: { status: "iteration_limit" } });
  }
});
