import { rotate } from "@sdproj/fixtures";
import { createProblem } from "@sdproj/model";
import { expect, test } from "vitest";
import { verifyReduction } from "../../src/presolve/verify-reduction.js";
import { at, backend } from "./helpers.js";

/** X_00 = first and X_11 + 2 X_02 = second. Weakly infeasible for (0, -1). */
const problemWith = (first, second) =>
  createProblem({ blocks: [3], A: [[at([0, 0, 1])], [at([1, 1, 1], [0, 2, 1])]], b: [first, second] });
const weak = problemWith(0, -1);
const step = (row, multiplier) => ({ rows: [row], multipliers: [multiplier] });
const proof = [step(0, -1), step(1, -1)];

test("a proof holds at any positive scale, and in any basis", () => {
  expect(verifyReduction(weak, proof, backend).valid).toBe(true);
  expect(verifyReduction(weak, [step(0, -1e-30), step(1, -1e30)], backend).valid).toBe(true);
  for (const seed of [1, 2, 3])
    expect(verifyReduction(rotate(weak, seed).problem, proof, backend).valid).toBe(true);
});

test.each([
  ["no steps", weak, [], /no steps/],
  ["a missing step", weak, proof.slice(1), /step 1 is not semidefinite/],
  ["steps out of order", weak, [proof[1], proof[0], proof[1]], /step 1 is not semidefinite/],
  ["no contradiction at the end", weak, proof.slice(0, 1), /not positive/],
  ["the wrong sign", weak, [step(0, 1), proof[1]], /step 1 is not semidefinite/],
  ["a feasible right-hand side", problemWith(0, 1), proof, /step 2 .* not positive/],
  ["a first step that is barely false", problemWith(1e-30, -1), proof, /step 1 has a negative/],
  ["a row that does not exist", weak, [step(2, -1)], /does not have/],
  ["a fractional row", weak, [step(0.5, -1)], /does not have/],
  [
    "a row that cancels itself, to pass as rounding",
    weak,
    [{ rows: [0, 0], multipliers: [1e20, -1e20] }],
    /twice/,
  ],
  ["NaN", weak, [step(0, Number.NaN), proof[1]], /finite/],
  ["a multiplier too few", weak, [{ rows: [0, 1], multipliers: [-1] }], /one finite multiplier/],
])("it refuses %s", (_, problem, steps, message) => {
  expect(verifyReduction(problem, steps, backend)).toEqual({
    valid: false,
    message: expect.stringMatching(message),
  });
});

test("the last step may be inexact by the tolerance", () => {
  const problem = createProblem({ blocks: [-2], A: [[[1, -1e-9]]], b: [-1] });
  expect(verifyReduction(problem, [step(0, -1)], backend, 1e-7).valid).toBe(true);
  expect(verifyReduction(problem, [step(0, -1)], backend, 1e-10).valid).toBe(false);
});
