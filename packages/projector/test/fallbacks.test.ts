import { planted, plantedVariant, rotate } from "@sdproj/fixtures";
import { createProblem } from "@sdproj/model";
import { afterEach, expect, test } from "vitest";
import { project } from "../src/index.js";
import { at, backend, diagonal, expectClose, expectOptimal } from "./helpers.js";

// scaling.test.ts reaches `rescale` and `dual-facial-reduction`, and linear.test.ts `sparse-core`.

afterEach(() => expect(backend.liveArrays()).toBe(0));

const psd = (size, rank) => [{ kind: "psd", size, rank }];

/** An unbounded set, whose answer lies far out along it. */
function farAlongRay() {
  const problem = createProblem({ blocks: [-3], A: [[[1, -1, 1]]], b: [1] });
  const y = Float64Array.of(0);
  return { problem, target: { X: [[1e9 + 1, 1e9, -1e9]] }, answer: { X: [[1e9 + 1, 1e9, 0]], y } };
}

test.each([
  [
    "resume-last-accurate",
    () => planted({ seed: 1, blocks: psd(36, 10), rows: 100, eigenSpread: 5, boundary: false }),
  ],
  ["resume-early", () => plantedVariant("no-interior", 1)],
  ["cold-restart", () => plantedVariant("not-strictly-complementary", 1)],
  [
    "unreduced-dual",
    () => planted({ seed: 1, blocks: psd(8, 4), rows: 8, dualDimension: 2, noInterior: "exposed" }),
  ],
  ["given-units", () => planted({ ...plantedVariant("mixed-blocks", 1).options, columnSpread: 4 })],
  ["nearest-retry", farAlongRay],
  [
    "regularized-path",
    () => planted({ seed: 695061267, blocks: psd(12, 4), rows: 12, dualDimension: 4, distance: 773350 }),
  ],
])("%s runs where it is needed, and the projection is right", async (step, make) => {
  const { problem, target, answer } = make();
  const result = await project(problem, backend, { target });
  expect(result.steps).toContain(step);
  expectOptimal(problem, result);
  expectClose(result.X, answer.X);
  expectClose(result.y, answer.y);
});

test("facial-reduction finds an X that has no y, and plain-solve-dual a y that nearly proves it optimal", async () => {
  // The rows say that X_00 = 0 and the trace is 1, but only in combination.
  const A = [[[3, 1, 1]], [[-1, 1, 1]]];
  const { problem, forward } = rotate(createProblem({ blocks: [3], C: [at([0, 1, 100])], A, b: [1, 1] }), 1);
  const result = await project(problem, backend, { only: "primal" });
  expect(result.steps).toEqual(expect.arrayContaining(["facial-reduction", "plain-solve-dual"]));
  expect(Math.max(...result.dimacs.map(Math.abs))).toBeLessThanOrEqual(1e-5);
  expectClose(result.X, forward({ X: [Float64Array.from(diagonal(0, 0.5, 0.5))], y: result.y }).X);
});

test("plain-solve-point gives a nearly optimal point where no X is optimal", async () => {
  const result = await project(
    createProblem({ blocks: [2], C: [[1, 0]], A: [[at([0, 1, 0.5])]], b: [1] }),
    backend,
  );
  expect(result.steps).toContain("plain-solve-point");
  expect(result).toMatchObject({ status: "inaccurate", primal: { status: "unattained", dimension: null } });
  expect(Math.abs(result.objective)).toBeLessThanOrEqual(1e-7);
});
