import { plantedSuite } from "@sdproj/fixtures";
import { measure, worstError } from "@sdproj/ipm";
import { createProblem } from "@sdproj/model";
import { expect, test } from "vitest";
import { solve } from "../src/index.js";
import { backend, cycleCut, cycleTheta, entries, splitProgram, valueAt } from "./problems.js";

async function expectValue(problem, value, options = {}) {
  const result = await solve(problem, backend, options);
  expect(result.status).toBe("optimal");
  const { dimacs } = measure(problem, result, backend);
  expect(result.dimacs).toEqual(dimacs);
  expect(worstError(dimacs)).toBeLessThanOrEqual(options.tolerance ?? 1e-7);
  expect(Math.abs(result.objective - value) / (1 + Math.abs(value))).toBeLessThan(
    2 * (options.tolerance ?? 1e-7),
  );
  return result;
}

test.each(plantedSuite(40, 11))("solves the planted problem $name", async (planted) => {
  const { problem, answer } = planted;
  await expectValue(problem, valueAt(problem, answer.X));
});

test.each([5, 51])("finds theta of the %i-cycle", async (n) => {
  const { iterations, dimacs } = await expectValue(
    cycleTheta(n),
    (-n * Math.cos(Math.PI / n)) / (1 + Math.cos(Math.PI / n)),
  );
  expect(iterations).toBeLessThan(16);
  expect([dimacs[1], dimacs[3]]).toEqual([0, 0]);
});

test("finds the max-cut bound of a cycle long enough for a sparse factor of S", async () => {
  let sparseSolves = 0;
  const counting = { ...backend, sparseSolve: (...args) => backend.sparseSolve(...args, sparseSolves++) };
  const { objective, status } = await solve(cycleCut(131, -1), counting);
  expect(status).toBe("optimal");
  expect(objective / (-131 / 2)).toBeCloseTo(1 + Math.cos(Math.PI / 131), 6);
  expect(sparseSolves).toBeGreaterThan(0);
});

test("finds the bisection bound of a cycle, where a row of ones leaves no interior", async () => {
  await expectValue(cycleCut(40, 1, true), 20 * (1 - Math.cos(Math.PI / 20)));
});

test.each([1, 2, 3, 4, 5, 6])("keeps split free variables from drifting, seed %i", async (seed) => {
  const { problem, value } = splitProgram(seed);
  const { iterations } = await expectValue(problem, value);
  expect(iterations).toBeLessThan(40);
});

test.each([1e-3, 1e-11])("meets a tolerance of %d", async (tolerance) => {
  await expectValue(cycleTheta(5), -Math.sqrt(5), { tolerance });
});

test.each([1e3, 1e6, 1e9])("reaches a solution %d times the size of the data", async (size) => {
  // X_00 X_11 >= 1
  const problem = createProblem({
    blocks: [2],
    C: [[0, 1]],
    A: [entries([0, 0, 1]), entries([0, 1, 0.5])],
    b: [1 / size, 1],
  });
  const result = await solve(problem, backend);
  expect(result.status).toBe("optimal");
  expect(result.objective / size).toBeCloseTo(1, 5);
});

test("solves problems with no rows, no cost or no right-hand side", async () => {
  await expectValue(createProblem({ blocks: [2, -1], C: [[1, 2], [0]], A: [], b: [] }), 0);
  await expectValue(createProblem({ blocks: [2], A: [entries([0, 1, 1])], b: [3] }), 0);
  await expectValue(createProblem({ blocks: [2], C: [[1, 2]], A: [entries([0, 1, 1])], b: [0] }), 0);
});
