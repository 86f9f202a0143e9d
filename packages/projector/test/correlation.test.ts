import { plantedVariant, Random, relativeError } from "@sdproj/fixtures";
import { BlockSpace, Monitor, SparseMap } from "@sdproj/ipm";
import { createJsBackend } from "@sdproj/linalg";
import { createProblem } from "@sdproj/model";
import { nearestCorrelation, project } from "@sdproj/projector";
import { describe, expect, it } from "vitest";
import { EntryMap } from "../src/correlation/entry-map.js";
import { projectOntoSlice } from "../src/correlation/semismooth-newton.js";

const backend = createJsBackend();
const repair = (matrix, options?) => nearestCorrelation(matrix, backend, options);
const range = (n) => Array.from({ length: n }, (_, i) => i);
const near = (rows, digits = 9) => rows.map((row) => row.map((value) => expect.closeTo(value, digits)));

/** The symmetric matrix with a unit diagonal and these entries, for i > j. */
function symmetric(n, entry) {
  const M = range(n).map(() => Array(n).fill(1));
  for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) M[i][j] = M[j][i] = entry(i, j);
  return M;
}

function noise(n, seed, size = 1) {
  const random = new Random(seed);
  return symmetric(n, () => random.uniform(-size, size));
}

function leastEigenvalue(rows) {
  const values = new Float64Array(rows.length);
  backend.eigen(rows.length, Float64Array.from(rows.flat()), values, false);
  return values[0];
}

/** The same projection by the interior-point method, on Y = D (X - floor I) D. */
async function reference(G, { fixed, weights = G.map(() => 1), minEigenvalue = 0 }) {
  const n = G.length;
  const Q = G.map((row, i) =>
    row.map((g, j) => Math.sqrt(weights[i] * weights[j]) * (i === j ? 1 - minEigenvalue : g)),
  );
  const kept = range(n).flatMap((i) =>
    range(i + 1).flatMap((j) => (i === j || fixed?.[i][j] ? [[i, j]] : [])),
  );
  const A = kept.map(([i, j]) => [{ triplets: [[i, j, i === j ? 1 : 0.5]] }]);
  const problem = createProblem({ blocks: [n], A, b: kept.map(([i, j]) => Q[i][j]) });
  const { X } = await project(problem, backend, { target: { X: [Q.flat()] }, only: "primal" });
  return symmetric(n, (i, j) => X[0][i * n + j] / Math.sqrt(weights[i] * weights[j]));
}

describe("nearestCorrelation", () => {
  it("starts from the spectrum's best shift, which solves equal blocks with no step", async () => {
    // Ten blocks of [1, 3; 3, 1], with eigenvalues 4 and -2. Shifted by -2, they project to all ones.
    const blocks = (value) => symmetric(20, (i, j) => (i >> 1 === j >> 1 ? value : 0));
    expect(await repair(blocks(3))).toMatchObject({
      status: "optimal",
      iterations: 0,
      matrix: near(blocks(1)),
    });
  });

  it("gets the same preconditioner from the eigenvectors as from their product", () => {
    const [n, random] = [7, new Random(1)];
    const space = new BlockSpace([{ kind: "psd", size: n }], backend, backend.arena());
    const positions = { row: Int32Array.of(0, 3, 1, 2), col: Int32Array.of(0, 3, 5, 6) };
    const map = new EntryMap(space, positions, Float64Array.of(1, 2, 3, 4));
    const [U, d] = [n * n, n].map((length) => new Float64Array(length).map(() => random.uniform(0, 1)));
    const [P, expected, found] = [n * n, 4, 4].map((length) => new Float64Array(length));
    const scaled = U.map((value, at) => value * d[Math.floor(at / n)]);
    backend.gemm("N", "T", n, n, n, 1, scaled, U, 0, P);
    map.diagonal(expected, P);
    map.factoredDiagonal(found, U, d);
    expect([[...found]]).toEqual(near([[...expected]]));
  });

  it.each([0, 0.25, 1])(
    "meets the closed form for equal correlations, with a floor of %d",
    async (minEigenvalue) => {
      const result = await repair(
        symmetric(5, () => -0.9),
        { minEigenvalue },
      );
      const limit = -(1 - minEigenvalue) / 4;
      expect(result).toMatchObject({
        status: "optimal",
        distance: expect.closeTo(Math.sqrt(20) * (limit + 0.9), 9),
      });
      expect(result.matrix).toEqual(near(symmetric(5, () => limit)));
    },
  );

  it.each([
    ["a plain matrix", 40, 1, {}],
    ["a nearly valid matrix", 40, 0.2, {}],
    ["weights", 8, 1, { weights: [1, 2, 50, 0.1, 1, 7, 1, 3] }],
    ["a band of fixed entries", 8, 0.9, { fixed: symmetric(8, (i, j) => i - j === 1) }],
    [
      "everything at once",
      6,
      0.8,
      { fixed: symmetric(6, (_, j) => +(j === 0)), weights: [3, 1, 1, 9, 2, 1], minEigenvalue: 0.01 },
    ],
  ])("agrees with the interior-point projection on %s", async (_, n, size, options) => {
    const G = noise(n, n, size);
    const result = await repair(G, options);
    expect(result.status).toBe("optimal");
    expect(result.iterations).toBeGreaterThan(0);
    expect(result.iterations).toBeLessThan(20);
    expect(result.matrix).toEqual(near(await reference(G, options), 6));
    expect(result.matrix).toEqual(
      symmetric(n, (i, j) => (options.fixed?.[i][j] ? G[i][j] : result.matrix[i][j])),
    );
    expect(leastEigenvalue(result.matrix)).toBeGreaterThan((options.minEigenvalue ?? 0) - 1e-12);
  });

  it.each([1e-300, 1e-15, 1e-8])("passes Cholesky with a floor of %d", async (minEigenvalue) => {
    const { status, matrix } = await repair(noise(30, 1), { minEigenvalue });
    expect([status, backend.cholesky(30, Float64Array.from(matrix.flat()))]).toEqual(["optimal", true]);
  });

  it("leaves a valid matrix exactly as it is, even a singular one", async () => {
    for (const G of [noise(6, 2, 0.1), symmetric(4, () => 1), [[1]]]) {
      expect(await repair(G)).toMatchObject({ status: "optimal", matrix: G, distance: 0, iterations: 0 });
    }
  });

  it("repairs the correlations of a covariance matrix and keeps its variances", async () => {
    const result = await repair(
      [
        [4, 9],
        [9, 9],
      ],
      { covariance: true },
    );
    expect(result.covariance).toEqual([
      [4, expect.closeTo(6, 9)],
      [expect.closeTo(6, 9), 9],
    ]);
    expect(result.distance).toBeCloseTo(Math.SQRT1_2, 9);
  });

  it("returns valid covariances with their own digits", async () => {
    const given = noise(9, 5, 0.1).map((row, i) => row.map((value, j) => value * ((i + 1.1) * (j + 1.1))));
    expect((await repair(given, { covariance: true })).covariance).toEqual(given);
  });

  it("solves on the face that a fixed correlation of 1 leaves", async () => {
    const G = symmetric(3, (i, j) => (i === 1 ? 1 : [0.2, 0.6][j]));
    const result = await repair(G, {
      fixed: [
        [0, 1, 0],
        [0, 0, 0],
        [0, 0, 0],
      ],
      weights: [3, 1, 2],
    });
    expect(result.status).toBe("optimal");
    expect(result.matrix).toEqual(near(symmetric(3, (i) => (i === 1 ? 1 : 0.3))));
  });

  it.each([
    [1e-6, "optimal"],
    [1e-9, "inaccurate"],
    [-1e-12, "optimal"],
  ])("keeps a fixed block whose least eigenvalues are %d", async (least, status) => {
    const free = noise(12, 4, 0.5);
    const G = symmetric(12, (i, j) => (i < 6 ? (1 - least) * Math.cos(i - j) : free[i][j]));
    const result = await repair(G, {
      fixed: symmetric(12, (i) => i < 6),
      weights: range(12).map((i) => 1 + (i % 3)),
    });
    expect(result.status).toBe(status);
    expect(result.iterations).toBeLessThan(80);
    expect(result.matrix).toEqual(symmetric(12, (i, j) => (i < 6 ? G : result.matrix)[i][j]));
    expect(leastEigenvalue(result.matrix)).toBeGreaterThan(-1e-11);
  });

  /** Three angles of 0.5 in a row cannot add up to more than 1.5. */
  const cycle = (angle) =>
    symmetric(5, (i, j) => (i === 4 ? 0.1 : Math.cos(i === 3 && j === 0 ? angle : 0.5)));
  const ring = symmetric(5, (i, j) => i < 4 && i - j !== 2);

  it.each([
    ["a block", symmetric(4, () => -0.6), symmetric(4, (i) => i < 3), '"a", "b", "c" contradict'],
    ["a cycle", cycle(1.501), ring, '"a", "b", "c", "d" contradict'],
  ])("names and proves the conflict in %s of fixed entries", async (_, G, fixed, names) => {
    const result = await repair(G, { fixed, labels: [..."abcde"].slice(0, G.length) });
    expect(result).toMatchObject({ status: "primal_infeasible", message: expect.stringContaining(names) });
    const W = result.certificate.flat();
    expect(leastEigenvalue(result.certificate)).toBeGreaterThan(-1e-14 * Math.max(...W));
    expect(G.flat().reduce((sum, g, at) => sum + g * W[at], 0)).toBeLessThan(0);
    expect(fixed.flat().filter((mark, at) => !mark && W[at] !== 0)).toEqual([]);
  });

  it("blames a fixed correlation of 1 for a floor that cannot be met", async () => {
    const ones = symmetric(2, () => 1);
    expect(await repair(ones, { fixed: ones, minEigenvalue: 1e-8 })).toMatchObject({
      status: "primal_infeasible",
      message: expect.stringMatching(/at least 1e-8.*block is singular/),
    });
  });

  it("solves a cycle that is barely possible, and bounds its error on one with no room at all", async () => {
    expect((await repair(cycle(1.499), { fixed: ring })).status).toBe("optimal");
    const { matrix, primal } = await repair(cycle(1.5), { fixed: ring });
    expect(Math.abs(matrix[2][0] - Math.cos(1))).toBeLessThan(10 * primal.errorEstimate);
  });

  it("returns a correlation matrix when it is cut short", async () => {
    const steps = [];
    const result = await repair(noise(20, 3), { maxIterations: 1, onProgress: (step) => steps.push(step) });
    expect(result).toMatchObject({ status: "iteration_limit", primal: { errorEstimate: null } });
    expect(steps).toHaveLength(1);
    expect(leastEigenvalue(result.matrix)).toBeGreaterThan(-1e-13);
    expect((await repair(noise(20, 3), { signal: AbortSignal.abort() })).status).toBe("aborted");
  });

  // biome-ignore format: one case a line
  it.each([
    ["one or more rows", [], {}],
    ["row 2 of the matrix has length 1", [[1, 0], [0]], {}],
    ["row 1, column 2 must be a finite number", [[1, Number.NaN], [0, 1]], {}],
    ["row 1, column 2 is 0.5 but row 2, column 1 is 0.4", [[1, 0.5], [0.4, 1]], {}],
    ['row "b", column "b" is a negative variance', [[1, 0], [0, -1]], { covariance: true, labels: ["a", "b"] }],
    ["far too large", [[1, 1e200], [1e200, 1]], {}],
    ["weight of variable 1", [[1]], { weights: [0] }],
    ["lost in rounding", [[1, 0], [0, 1]], { weights: [1, 1e-20] }],
    ["from 0 to 1", [[1]], { minEigenvalue: 1.5 }],
    ["of the mask must be 0, 1", [[1]], { fixed: [[2]] }],
    ["mask of fixed entries has length 2", [[1]], { fixed: [[1], [1]] }],
  ])("says: %s", async (message, matrix, options) => {
    await expect(repair(matrix, options)).rejects.toMatchObject({ name: "InputError", message: expect.stringContaining(message) });
  });
});

it.each([1, 2, 3])("projectOntoSlice handles psd and diagonal blocks together (seed %i)", async (seed) => {
  const { problem: planted, target } = plantedVariant("mixed-blocks", seed);
  const problem = { ...planted, C: createProblem({ blocks: planted.blocks, A: [], b: [] }).C };
  const space = new BlockSpace(problem.blocks, backend, backend.arena());
  const rows = new SparseMap(space, problem);
  const map = {
    space,
    rows: rows.rows,
    apply: rows.apply.bind(rows),
    adjoint: rows.adjoint.bind(rows),
    diagonal: (out) => out.fill(1),
  };
  const Q = space.zeros();
  space.pack(Q, target.X);
  const { outcome, X } = await projectOntoSlice({ map, b: problem.b }, Q, 1e-11, new Monitor({}, 100));
  const expected = await project(problem, backend, { target, only: "primal" });
  expect(outcome).toBe("converged");
  expect(relativeError(space.unpack(X), expected.X)).toBeLessThan(1e-7);
});
