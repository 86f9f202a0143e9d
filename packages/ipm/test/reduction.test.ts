import { rotate } from "@sdproj/fixtures";
import { createProblem } from "@sdproj/model";
import { expect, test } from "vitest";
import { verifyCertificate } from "../src/index.js";
import { at, backend } from "./presolve/helpers.js";

const verifyReduction = (problem, steps, tolerance?) =>
  verifyCertificate(problem, { kind: "reduction", steps }, backend, tolerance);

/** X_00 = first and X_11 + 2 X_02 = second. Weakly infeasible for (0, -1). */
const problemWith = (first, second) =>
  createProblem({ blocks: [3], A: [[at([0, 0, 1])], [at([1, 1, 1], [0, 2, 1])]], b: [first, second] });
const weak = problemWith(0, -1);
const step = (row, multiplier) => ({ rows: [row], multipliers: [multiplier] });
const proof = [step(0, -1), step(1, -1)];

test("a proof holds at any positive scale, and in any basis", () => {
  expect(verifyReduction(weak, proof).valid).toBe(true);
  expect(verifyReduction(weak, [step(0, -1e-30), step(1, -1e30)]).valid).toBe(true);
  for (const seed of [1, 2, 3]) expect(verifyReduction(rotate(weak, seed).problem, proof).valid).toBe(true);
});

test.each([
  ["no steps", weak, [], /no steps/],
  ["a missing step", weak, proof.slice(1), /does not hold at block 1/],
  ["steps out of order", weak, [proof[1], proof[0], proof[1]], /step 1 does not hold/],
  ["no contradiction at the end", weak, proof.slice(0, 1), /no contradiction/],
  ["the wrong sign", weak, [step(0, 1), proof[1]], /step 1 does not hold/],
  ["a feasible right-hand side", problemWith(0, 1), proof, /no contradiction/],
  ["a first step that is barely false", problemWith(1e-30, -1), proof, /step 1 does not hold/],
  ["a row that does not exist", weak, [step(2, -1)], /shape of the problem/],
  ["a fractional row", weak, [step(0.5, -1)], /shape of the problem/],
  [
    "a row that cancels itself, to pass as rounding",
    weak,
    [{ rows: [0, 0], multipliers: [1e20, -1e20] }],
    /no contradiction/,
  ],
  ["NaN", weak, [step(0, Number.NaN), proof[1]], /finite/],
  ["a multiplier too few", weak, [{ rows: [0, 1], multipliers: [-1] }], /shape of the problem/],
])("it refuses %s", (_, problem, steps, message) => {
  expect(verifyReduction(problem, steps)).toEqual({
    valid: false,
    message: expect.stringMatching(message),
  });
});

test("the last step may be inexact by the tolerance, relative to its own terms", () => {
  const nearlyParallel = createProblem({ blocks: [-2], A: [[[1, -1]], [[-1, 1 - 1e-9]]], b: [-1, 0] });
  const both = [{ rows: [0, 1], multipliers: [-1, -1] }];
  expect(verifyReduction(nearlyParallel, both, 1e-7).valid).toBe(true);
  expect(verifyReduction(nearlyParallel, both, 1e-10).valid).toBe(false);
  // (0, 1e9) is feasible.
  const large = createProblem({ blocks: [-2], A: [[[1, -1e-9]]], b: [-1] });
  expect(verifyReduction(large, [step(0, -1)]).valid).toBe(false);
});
