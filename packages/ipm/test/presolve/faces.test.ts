import { solve } from "@sdproj/central-path";
import { maxCut, Random, toDense, toSparse } from "@sdproj/fixtures";
import { createProblem } from "@sdproj/model";
import { describe, expect, test } from "vitest";
import { measure, verifyCertificate, worstError } from "../../src/index.js";
import { at, backend, expectExactUndo, reduce, refute, shapeOf } from "./helpers.js";

/** The DIMACS error on the original data of the reduced problem's solution, and that point. */
async function roundTrip(problem) {
  const reduced = reduce(problem);
  const solution = reduced.solution ?? (await solve(reduced.problem, backend, { tolerance: 1e-10 }));
  const point = reduced.restore(solution);
  const { dimacs, objective } = measure(problem, point, backend);
  return { reduced, point, objective, error: worstError(dimacs) };
}

/** X_00 = 0, and X_kk = -2 X_(k-1, n-1) for each later k but the last: each row waits for the one before. */
function staircase(n, lastRhs) {
  const A = Array.from({ length: n - 1 }, (_, k) => [k ? at([k, k, 1], [k - 1, n - 1, 1]) : at([0, 0, 1])]);
  return createProblem({
    blocks: [n],
    C: [Array(n).fill(1)],
    A,
    b: A.map((_, k) => (k === n - 2 ? lastRhs : 0)),
  });
}

describe("the diagonal rule", () => {
  test.each([1, -1])("a row of sign %d with b = 0 removes its indices from every block", async (sign) => {
    const problem = createProblem({
      blocks: [3, -2],
      C: [
        [
          [2, 1, 0],
          [1, 2, 1],
          [0, 1, -5],
        ],
        [-7, 4],
      ],
      A: [
        [
          [0, 0, 2 * sign],
          [3 * sign, 0],
        ],
        [
          [1, 1, 1],
          [1, 1],
        ],
      ],
      b: [0, 1],
    });
    const { reduced, objective, error } = await roundTrip(problem);
    expect([reduced.faceReduced, shapeOf(reduced.problem)]).toEqual([true, [2, -1]]);
    expectExactUndo(problem, reduced);
    expect(objective).toBeCloseTo(1, 8);
    expect(error).toBeLessThan(1e-7);
  });

  test.each([
    ["mixed signs", at([0, 0, 1], [1, 1, -1]), 0],
    ["an indefinite matrix", at([0, 0, 1], [0, 1, 1]), 0],
    ["b of the same sign", at([0, 0, 1]), 1e-9],
  ])("a row with %s removes nothing", (_, row, rhs) => {
    expect(reduce(createProblem({ blocks: [2], A: [[row]], b: [rhs] })).faceReduced).toBe(false);
  });

  test("it repeats until nothing more follows", async () => {
    const problem = staircase(30, 0);
    const { reduced, error } = await roundTrip(problem);
    expect(shapeOf(reduced.problem)).toEqual([-1]);
    expect(error).toBeLessThan(1e-14);
  });

  test("it may remove the whole cone", async () => {
    const problem = createProblem({
      blocks: [2, -1],
      C: [
        [
          [0, 3],
          [3, -1],
        ],
        [-2],
      ],
      A: [[[1, 2], [1]]],
      b: [0],
    });
    const { reduced, point, error } = await roundTrip(problem);
    expect(reduced.problem.blocks).toEqual([]);
    expect(point.X.flatMap((block) => [...block])).toEqual([0, 0, 0, 0, 0]);
    expect(error).toBeLessThan(1e-14);
  });

  test("where the dual optimum is attained, the restored multiplier is the least that serves", async () => {
    // S = [[-y, 2], [2, 1]] is psd from y = -4 on.
    const { point } = await roundTrip(
      createProblem({
        blocks: [2],
        C: [
          [
            [0, 2],
            [2, 1],
          ],
        ],
        A: [[[1, 0]]],
        b: [0],
      }),
    );
    expect(point.y[0]).toBeCloseTo(-4, 9);
  });

  test("where the dual is only nearly feasible, a large multiplier still gives errors below 1e-7", async () => {
    const problem = createProblem({ blocks: [2], C: [at([0, 1, 1])], A: [[[1, 0]]], b: [0] });
    expect((await roundTrip(problem)).error).toBeLessThan(1e-7);
  });

  describe.each([true, false])("with reduceFace %s", (reduceFace) => {
    test("a negative sum of diagonal entries is refuted by a ray", () => {
      const { certificate } = refute(createProblem({ blocks: [2], A: [[[1, 2]]], b: [-4] }), { reduceFace });
      expect(certificate).toEqual({ kind: "dual_ray", y: Float64Array.of(-0.25) });
    });

    test("weak infeasibility is refuted step by step", () => {
      const { certificate, message } = refute(staircase(12, -1), { reduceFace });
      expect(certificate.steps.map(({ rows }) => rows)).toEqual(Array.from({ length: 11 }, (_, k) => [k]));
      expect(message).toMatch(/must be zero/);
    });

    test("a row that loses all its terms is refuted", () => {
      const problem = createProblem({ blocks: [2], A: [[[1, 0]], [at([0, 1, 1])]], b: [0, 1] });
      expect(refute(problem, { reduceFace }).certificate.steps).toHaveLength(2);
    });
  });

  test("reduceFace: false leaves the cone whole", () => {
    const reduced = reduce(staircase(5, 0), { reduceFace: false });
    expect(reduced.faceReduced).toBe(false);
    expect(reduced.problem.blocks.reduce((order, { size }) => order + size, 0)).toBe(5);
  });

  test("rows that clash only on the face are refuted after its steps", () => {
    const rows = [
      [[1, 0, 0]],
      [at([1, 1, 1], [2, 2, -1], [0, 1, 1])],
      [at([1, 1, 2], [2, 2, -2], [0, 2, 1])],
    ];
    expect(refute(createProblem({ blocks: [3], A: rows, b: [0, 1, 1] })).certificate.kind).toBe("reduction");
  });

  test("a solver's ray for the reduced problem lifts to a proof for the original", async () => {
    // On the face, X_11 + X_22 = 1 and X_12 = 1.
    const rows = [[[1, 0, 0]], [at([1, 1, 1], [2, 2, 1], [0, 1, 5])], [at([1, 2, 0.5], [0, 2, 3])]];
    const problem = createProblem({ blocks: [3], A: rows, b: [0, 1, 1] });
    const reduced = reduce(problem);
    const certificate = reduced.liftCertificate((await solve(reduced.problem, backend)).certificate);
    expect(certificate.kind).toBe("reduction");
    expect(verifyCertificate(problem, certificate, backend).valid).toBe(true);
  });
});

describe("semidefinite rows", () => {
  /** A graph bisection: diag(X) = 1 and <J,X> = rhs for the all-ones J. */
  function bisection(size, rhs) {
    const dense = toDense(maxCut({ seed: size, size }));
    const C = dense.C.map((block) => block.map((value) => -value));
    const J = [new Float64Array(size * size).fill(1)];
    return toSparse({ ...dense, C, A: [J, ...dense.A], b: Float64Array.of(rhs, ...dense.b) });
  }

  test.each([10, 40])(
    "the all-ones row of order %d confines X, and the way back keeps 1e-7",
    async (size) => {
      const problem = bisection(size, 0);
      const { reduced, error } = await roundTrip(problem);
      expect([shapeOf(reduced.problem), reduced.problem.b.length]).toEqual([[size - 1], size]);
      expectExactUndo(problem, reduced);
      expect(error).toBeLessThan(1e-7);
    },
  );

  test("with b > 0 it stays, and with b < 0 it is refuted", () => {
    expect(reduce(bisection(6, 1)).faceReduced).toBe(false);
    expect(refute(bisection(6, -1)).message).toMatch(/semidefinite/);
  });

  test("several rows of either sign act together, across blocks", async () => {
    const problem = createProblem({
      blocks: [4, -2],
      C: [
        [1, 2, 3, 4],
        [-9, 9],
      ],
      A: [
        [at([0, 0, 1], [0, 1, -1], [1, 1, 1]), [1, 0]],
        [at([1, 1, -4], [1, 2, 2], [2, 2, -1]), null],
        [
          [1, 1, 1, 1],
          [1, 1],
        ],
      ],
      b: [0, 0, 1],
    });
    const { reduced, objective, error } = await roundTrip(problem);
    expect(shapeOf(reduced.problem)).toEqual([-3]);
    expectExactUndo(problem, reduced);
    // The best direction left is (1, 1, 2, 0).
    expect(objective).toBeCloseTo(15 / 6, 8);
    expect(error).toBeLessThan(1e-7);
  });

  test.each([
    [
      "indefinite, though its 2 x 2 minors are positive",
      [
        [1, 0.9, -0.9],
        [0.9, 1, 0.9],
        [-0.9, 0.9, 1],
      ],
    ],
    [
      "of doubtful rank",
      [
        [1, 1, 0],
        [1, 1 + 1e-9, 0],
        [0, 0, 0],
      ],
    ],
  ])("a row is left alone when it is %s", (_, row) => {
    expect(reduce(createProblem({ blocks: [3], A: [[row]], b: [0] })).faceReduced).toBe(false);
  });

  test("rounding in a cost that is mostly the row itself is not taken for a ray", () => {
    const random = new Random(2);
    const square = (v) => Array.from(v, (p) => Array.from(v, (q) => p * q));
    for (let trial = 0; trial < 20; trial++) {
      const [row, rest] = [square(random.normals(4)), square(random.normals(4))];
      const C = row.map((values, i) => values.map((value, j) => 1e6 * value + rest[i][j]));
      expect(reduce(createProblem({ blocks: [4], C: [C], A: [[row]], b: [0] })).solution).toBeDefined();
    }
  });

  test("a face is not taken when it would fill in the other rows", () => {
    const n = 120;
    const U = new Random(1).orthogonal(n).subarray(0, (n * n) / 2);
    const dense = toDense(maxCut({ seed: 1, size: n }));
    const projector = new Float64Array(n * n);
    backend.gemm("N", "T", n, n, n / 2, 1, U, U, 0, projector);
    const withRows = (count) =>
      toSparse({
        ...dense,
        A: [[projector], ...dense.A.slice(0, count)],
        b: Float64Array.of(0, ...dense.b.slice(0, count)),
      });
    expect(reduce(withRows(2)).faceReduced).toBe(true);
    expect(reduce(withRows(n)).faceReduced).toBe(false);
  });
});
