import { rotate } from "@sdproj/fixtures";
import { BlockSpace, SparseMap, scatter } from "@sdproj/ipm";
import { createProblem } from "@sdproj/model";
import { expect, test } from "vitest";
import { addMultiple, ddCholesky, ddDot, ddSolve, fromDoubles } from "../src/double-double.js";
import { DoubleDoubleRun } from "../src/double-double-run.js";
import { solve } from "../src/index.js";
import { largestError } from "../src/residuals.js";
import { backend, entries } from "./problems.js";

test("keeps the digits that doubles lose", () => {
  const tiny = 2 ** -40;
  expect(ddDot(fromDoubles([1 + tiny, 1]), fromDoubles([1 - tiny, -1]))).toBe(-(tiny ** 2));
  expect([...addMultiple(fromDoubles([1]), tiny, fromDoubles([tiny]))]).toEqual([1, tiny ** 2]);
});

test("solves a Hilbert system whose condition number is beyond doubles", () => {
  const n = 14;
  // The least common multiple of 1..27 makes every entry, and every row's sum, an exact integer.
  const entry = (i, j) => 80313433200 / (i + j + 1);
  const indices = Array.from({ length: n }, (_, i) => i);
  const L = fromDoubles(indices.flatMap((j) => indices.map((i) => entry(i, j))));
  const v = fromDoubles(indices.map((i) => indices.reduce((sum, j) => sum + entry(i, j), 0)));
  expect(ddCholesky(n, L, 0)).toBe(true);
  ddSolve(n, L, 0, v, 0);
  for (const i of indices) expect(v[2 * i]).toBeCloseTo(1, 11);
  expect(ddCholesky(2, fromDoubles([1, 2, 2, 1]), 0)).toBe(false);
});

/** The rows' difference forces X_11 = 0, and so X_01 = 0; y has no optimum, and presolve cannot see why. */
const hidden = (seed) =>
  rotate(
    createProblem({ blocks: [2], C: entries([0, 1, 1]), A: [[[1, -0.3]], [[1, -0.7]]], b: [1, 1] }),
    seed,
  ).problem;

test("a double-double run closes the gap of a problem with no interior", () => {
  const problem = hidden(1);
  const space = new BlockSpace(problem.blocks, backend, backend.arena());
  const C = space.zeros();
  scatter(space, C, problem.C);
  const run = new DoubleDoubleRun(new SparseMap(space, problem), C, problem.b, {});
  for (let count = 0; largestError(run.measures) > 1e-7; count++)
    expect(count < 100 && run.step()).toBe(true);
  expect(run.measures.objective).toBeCloseTo(0, 6);
  expect(run.measures.normS).toBeGreaterThan(1e6);
});

test.each([1, 2, 3, 4, 5, 6])("solve finishes such a problem, in basis %i", async (seed) => {
  const { status, objective } = await solve(hidden(seed), backend);
  expect(status).toBe("optimal");
  expect(objective).toBeCloseTo(0, 6);
});
