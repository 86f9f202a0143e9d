import { planted, plantedVariant, Random } from "@sdproj/fixtures";
import { createJsBackend } from "@sdproj/linalg";
import { createProblem, measureProblem } from "@sdproj/model";
import { expect, test } from "vitest";
import { assess, measure, slackAt } from "../src/index.js";
import { rowErrorBound } from "../src/row-error-bound.js";

const backend = createJsBackend();

test.each([1, 2, 3, 4, 5, 6])("the bound is never below the checker's row error (seed %i)", (seed) => {
  const { options } = plantedVariant(seed % 2 ? "mixed-blocks" : "linear", seed);
  const { problem, answer } = planted({ ...options, rowSpread: seed - 1, columnSpread: (seed - 1) / 2 });
  const random = new Random(seed);
  for (const [inX, inY] of [
    [1e-6, 0],
    [0, 1e-6],
    [1e-9, 1e-9],
    [-1e-6, 0],
  ]) {
    const X = answer.X.map((block) => block.map((value) => value + inX));
    const y = answer.y.map((value) => value * (1 + inY * random.uniform(-1, 1)));
    for (const S of [answer.S, slackAt(problem, y, 1)]) {
      const { rowError } = measureProblem(problem, { X, y }, backend);
      expect(rowError).toBeGreaterThan(0);
      expect(
        rowErrorBound(problem, { X, y, S }, measure(problem, { X, y, S }, backend).dimacs),
      ).toBeGreaterThanOrEqual(rowError);
    }
  }
});

test("a violation of 1 beside 1e10 is named", () => {
  const problem = createProblem({ blocks: [-2], A: [[[1, 0]], [[0, 1]]], b: [1e10, 1] });
  const point = { X: [Float64Array.of(1e10, 2)], y: new Float64Array(2), S: [new Float64Array(2)] };
  const { error, rowFault } = assess(problem, point, backend, 1e-7);
  expect(error).toBeGreaterThan(1e-7);
  expect(rowFault).toMatch(/constraint 2 is off by 2\.5e-1/);
});
