import { rotate } from "@sdproj/fixtures";
import { Monitor, verifyCertificate } from "@sdproj/ipm";
import { createProblem } from "@sdproj/model";
import { describe, expect, test } from "vitest";
import { solveWith } from "../src/index.js";
import { backend, entries } from "./problems.js";

const diagnose = (problem) => solveWith(problem, backend, new Monitor({}, 500));

/** As given, and in three other bases, where no entry shows the structure. */
const bases = (input) => {
  const problem = createProblem(input);
  return [problem, ...[1, 2, 3].map((seed) => rotate(problem, seed).problem)].map((problem, basis) => ({
    problem,
    basis,
  }));
};

describe("infeasible problems get a certificate", () => {
  // A unit diagonal allows no correlations of 0.9, 0.9 and -0.9.
  const noX = {
    blocks: [3],
    C: [[1, 2, 3]],
    A: [
      [0, 0],
      [1, 1],
      [2, 2],
      [0, 1],
      [0, 2],
      [1, 2],
    ].map(([i, j]) => entries([i, j, i === j ? 1 : 0.5])),
    b: [1, 1, 1, 0.9, 0.9, -0.9],
  };
  const noY = { blocks: [2], C: entries([0, 0, 1], [0, 1, -1.5], [1, 1, 1]), A: [[[1, -1]]], b: [1] };
  const noLinearX = { blocks: [-3], A: [[[1, -1, 1]], [[-1, 1, 1]]], b: [-1, 0.5] };
  const noLinearY = { blocks: [-2], C: [[1, -2]], A: [[[1, -1]]], b: [1] };

  test.each([
    ...[noX, noLinearX].flatMap(bases).map((item) => ({ ...item, status: "primal_infeasible" })),
    ...[noY, noLinearY].flatMap(bases).map((item) => ({ ...item, status: "dual_infeasible" })),
  ])("$status in basis $basis", async ({ problem, status }) => {
    const result = await diagnose(problem);
    expect(result.status).toBe(status);
    expect(verifyCertificate(problem, result.certificate, backend).valid).toBe(true);
  });
});

test.each(
  // X_11 = 0 forces X_00 = 1, but no feasible y does better than 0.
  bases({
    blocks: [3],
    C: entries([0, 0, 1]),
    A: [entries([1, 1, 1]), entries([0, 0, 1], [1, 2, 1])],
    b: [0, 1],
  }),
)("a duality gap is never optimal, in basis $basis", async ({ problem }) => {
  const { status, pathology, message } = await diagnose(problem);
  expect(status).toBe("inaccurate");
  expect(pathology).toBe("duality_gap");
  expect(message).toContain("duality gap");
});

test.each(
  // X_00 X_11 >= 1 lets X_00 approach 0 and no more.
  bases({ blocks: [2], C: [[1, 0]], A: [entries([0, 1, 0.5])], b: [1] }),
)("an infimum that no X attains is never optimal, in basis $basis", async ({ problem }) => {
  const { status, pathology, objective } = await diagnose(problem);
  expect([status, pathology]).toEqual(["inaccurate", "primal_unattained"]);
  expect(objective).toBeCloseTo(0, 4);
});

test.each(
  // The dual of that problem.
  bases({ blocks: [2], C: entries([0, 1, 1]), A: [[[1, 0]], [[0, 1]]], b: [1, 0] }),
)("an X that is optimal stays so when only y has no optimum, in basis $basis", async ({ problem }) => {
  const { status, pathology, objective } = await diagnose(problem);
  expect([status, pathology]).toEqual(["optimal", "dual_unattained"]);
  expect(objective).toBeCloseTo(0, 6);
});

test.each(
  bases({ blocks: [3], C: [[1, 0, 0]], A: [[[1, 1, -1]], entries([0, 1, 1], [0, 0, 1])], b: [1, 0] }),
)("an unbounded solution set is no pathology, in basis $basis", async ({ problem }) => {
  const { status, pathology } = await diagnose(problem);
  expect([status, pathology]).toEqual(["optimal", undefined]);
});

test("a gap is found when the costs are small", async () => {
  const A = [entries([1, 1, 1]), entries([0, 0, 1], [1, 2, 1])];
  const { status, pathology } = await diagnose(
    createProblem({ blocks: [3], C: entries([0, 0, 1e-3]), A, b: [0, 1] }),
  );
  expect([status, pathology]).toEqual(["inaccurate", "duality_gap"]);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])(
  "an objective unbounded along a curve is never optimal, in basis %i",
  async (seed) => {
    // With X_00 = 1, X_01 can fall as the square root of X_11.
    const { problem } = rotate(
      createProblem({ blocks: [2], C: entries([0, 1, 1]), A: [entries([0, 0, 1])], b: [1] }),
      seed,
    );
    expect(["dual_infeasible", "inaccurate", "stalled"]).toContain((await diagnose(problem)).status);
  },
);
