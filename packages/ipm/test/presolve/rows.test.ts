import { planted, Random, toDense, toSparse } from "@sdproj/fixtures";
import { createProblem } from "@sdproj/model";
import { describe, expect, test } from "vitest";
import { measure, worstError } from "../../src/index.js";
import { at, backend, expectExactUndo, reduce, refute } from "./helpers.js";

const linear = (A, b, C = A[0].map(() => 1)) =>
  createProblem({ blocks: [-C.length], C: [C], A: A.map((row) => [row]), b });

describe("empty rows", () => {
  test("0 = 0 is dropped, and its multiplier comes back as zero", () => {
    const problem = linear(
      [
        [0, 0],
        [1, 1],
        [0, 0],
      ],
      [0, 1, 0],
    );
    const reduced = reduce(problem);
    expect([...reduced.liftDual(Float64Array.of(3)).map(Math.sign)]).toEqual([0, 1, 0]);
    expectExactUndo(problem, reduced);
  });

  test("a row of stored zeros is empty", () => {
    const problem = linear(
      [
        [1, 1],
        [1, -1],
      ],
      [1, 0],
    );
    problem.A.value.fill(0, 2);
    expect(reduce(problem).problem.b).toHaveLength(1);
  });

  test.each([4, -4])("0 = %d is refuted by a ray with b'y = 1", (rhs) => {
    const { status, certificate, message } = refute(
      linear(
        [
          [1, 1],
          [0, 0],
        ],
        [1, rhs],
      ),
    );
    expect(status).toBe("primal_infeasible");
    expect(certificate).toEqual({ kind: "dual_ray", y: Float64Array.of(0, 1 / rhs).map((v) => v || 0) });
    expect(message).toMatch(/no terms/);
  });

  test("a right-hand side at rounding level is no ground for infeasibility", () => {
    expect(
      reduce(
        linear(
          [
            [1, 1],
            [0, 0],
          ],
          [1, 1e-17],
        ),
      ).problem.b,
    ).toHaveLength(1);
  });
});

describe("dependent rows", () => {
  const rows = [
    [1, -1, 0, 2],
    [0, 1, -1, 1],
    [1e6, 0, -1e6, 3e6],
  ];

  test("a combination of rows is dropped, whatever its scale", () => {
    const problem = linear(rows, [1, 2, 3e6]);
    const reduced = reduce(problem);
    expect(reduced.problem.b).toHaveLength(2);
    expectExactUndo(problem, reduced);
  });

  test("a clash between their right-hand sides is refuted", () => {
    const { certificate, message } = refute(linear(rows, [1, 2, 3.001e6]));
    expect(certificate.kind).toBe("dual_ray");
    expect(message).toMatch(/combination/);
  });

  test.each([1e-4, 1e-7, 1e-10])("rows at an angle of %d are both kept", (angle) => {
    expect(
      reduce(
        linear(
          [
            [1, -1, 1],
            [1, -1, 1 + angle],
          ],
          [1, 2],
        ),
      ).problem.b,
    ).toHaveLength(2);
  });

  test("the balance of a network has one row too many", () => {
    const n = 40;
    const incidence = Array.from({ length: n }, (_, node) =>
      Array.from({ length: n }, (_, arc) => Number(arc === node) - Number((arc + 1) % n === node)),
    );
    const supply = incidence.map((_, node) => (node % 2 ? 1 : -1));
    expect(reduce(linear(incidence, supply)).problem.b).toHaveLength(n - 1);
    refute(linear(incidence, supply.with(0, -2)));
  });

  test.each([1, 2, 3, 4, 5, 6])(
    "exactly the planted ones go from dense, badly scaled rows (seed %d)",
    (seed) => {
      const blocks = [{ kind: "psd", size: 18, rank: 9 }];
      const { problem } = planted({ seed, blocks, rows: 20, dependentRows: seed, rowSpread: 5 });
      expect(reduce(problem).problem.b).toHaveLength(20);
      refute({ ...problem, b: problem.b.map((value, k) => value * (k === 20 ? 1.01 : 1)) });
    },
  );
});

describe("no rows", () => {
  const unconstrained = (C) => createProblem({ blocks: [2, -2], C, A: [], b: [] });

  test("the solution has the largest rank that C allows", () => {
    const problem = unconstrained([
      [
        [1, -1],
        [-1, 1],
      ],
      [0, 2],
    ]);
    const reduced = reduce(problem);
    const point = reduced.restore(reduced.solution);
    expect(worstError(measure(problem, point, backend).dimacs)).toBeLessThan(1e-15);
    for (const value of point.X[0]) expect(value).toBeCloseTo(0.5, 14);
    expect([...point.X[1]]).toEqual([1, 0]);
  });

  test.each([
    [
      "an indefinite block",
      [
        [
          [1, 2],
          [2, 1],
        ],
        [0, 2],
      ],
    ],
    [
      "a negative cost",
      [
        [1, 1],
        [3, -1e-3],
      ],
    ],
  ])("%s gives a ray with <C,X> = -1", (_, C) => {
    const problem = unconstrained(C);
    const { status, certificate } = refute(problem);
    expect(status).toBe("dual_infeasible");
    const point = { X: certificate.X, y: problem.b, S: certificate.X };
    expect(measure(problem, point, backend).objective).toBeCloseTo(-1, 14);
  });

  test("a problem that keeps a row has no ready solution", () => {
    expect(reduce(linear([[1, 1]], [1])).solution).toBeUndefined();
  });
});

describe("scaling", () => {
  test.each([1e-150, 1e-9, 1, 1e9, 1e150])("data of size %d come out near 1, by exact factors", (size) => {
    const random = new Random(5);
    const blocks = [
      { kind: "psd", size: 4, rank: 2 },
      { kind: "diagonal", size: 4, rank: 2 },
    ];
    const dense = toDense(planted({ seed: 5, blocks, rows: 4 }).problem);
    const factors = dense.b.map(() => size * 10 ** random.uniform(-6, 6));
    const problem = toSparse({
      ...dense,
      A: dense.A.map((row, k) => row.map((block) => block.map((value) => value * factors[k]))),
      b: dense.b.map((value, k) => value * factors[k] * 1e5),
    });
    const reduced = reduce(problem);
    const scaled = toDense(reduced.problem);
    const norms = scaled.A.map((row) => Math.hypot(...row.flatMap((block) => [...block])));
    const largest = [scaled.b, reduced.problem.C.value].map((values) => Math.max(...values.map(Math.abs)));
    for (const value of [...norms, ...largest]) expect(Math.abs(Math.log2(value))).toBeLessThanOrEqual(0.5);
    reduced.problem.A.value.forEach((value, e) => {
      const ratio = value / problem.A.value[e];
      expect(ratio).toBe(2 ** Math.round(Math.log2(ratio)));
    });
    expectExactUndo(problem, reduced);
  });

  test("a scalar variable in odd units is brought into line", () => {
    const problem = createProblem({ blocks: [-2], A: [[at([0, 0, 1], [1, 1, 1e-4])]], b: [1] });
    const [first, second] = reduce(problem).problem.A.value;
    expect(first / second).toBeLessThan(4);
  });

  test("so are a whole psd block, and one index of a block", () => {
    const row = [
      [
        [1, 1e-6],
        [1e-6, 1e-12],
      ],
      [
        [1e-8, 1e-8],
        [1e-8, 1e-8],
      ],
    ];
    const problem = createProblem({ blocks: [2, 2], A: [row], b: [1] });
    const reduced = reduce(problem);
    const { value } = reduced.problem.A;
    expect(Math.max(...value) / Math.min(...value)).toBeLessThan(100);
    expectExactUndo(problem, reduced);
  });
});
