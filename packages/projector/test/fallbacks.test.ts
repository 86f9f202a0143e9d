import {
  planted,
  plantedSuite,
  plantedVariant,
  relativeError,
  rotate,
  stressVariants,
} from "@sdproj/fixtures";
import { createProblem } from "@sdproj/model";
import { afterEach, expect, test } from "vitest";
import { project } from "../src/index.js";
import { FALLBACKS } from "../src/steps.js";
import { at, backend, diagonal, expectClose, expectOptimal, nearElliptope, readProblem } from "./helpers.js";

afterEach(() => expect(backend.liveArrays()).toBe(0));

const psd = (size, rank) => ({ kind: "psd", size, rank });
const square = (n, entry) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));

async function expectProjection({ problem, target, answer, dualDimension }) {
  const result = await project(problem, backend, { target });
  expectOptimal(problem, result);
  if (answer.X) expectClose(result.X, answer.X);
  if (answer.y) expectClose(result.y, answer.y);
  if (dualDimension !== undefined) expect(result.dual.dimension).toBe(dualDimension);
  return result;
}

/** The rows say that X_00 = 0 and the trace is 1, but only in combination. No y is optimal. */
async function hiddenFace() {
  const A = [[[3, 1, 1]], [[-1, 1, 1]]];
  const { problem, forward } = rotate(createProblem({ blocks: [3], C: [at([0, 1, 100])], A, b: [1, 1] }), 1);
  const result = await project(problem, backend, { only: "primal" });
  expect(Math.max(...result.dimacs.map(Math.abs))).toBeLessThanOrEqual(1e-5);
  expectClose(result.X, forward({ X: [Float64Array.from(diagonal(0, 0.5, 0.5))], y: result.y }).X);
  return result;
}

async function unattained() {
  const problem = createProblem({ blocks: [2], C: [[1, 0]], A: [[at([0, 1, 0.5])]], b: [1] });
  const result = await project(problem, backend);
  expect(result).toMatchObject({ status: "inaccurate", primal: { status: "unattained", dimension: null } });
  expect(Math.abs(result.objective)).toBeLessThanOrEqual(1e-7);
  return result;
}

/** For each fallback, a projection that runs it, with checks of the answer. */
const CASES = {
  rescale: () =>
    expectProjection({
      problem: readProblem("cols-1e7"),
      target: { X: [[-3, 3, 4, -1, 4, 2]] },
      answer: { X: [[0, 3.2655172413793103, 0.8137931034482758, 1572864, 0, 0]] },
    }),
  "resume-last-accurate": () =>
    expectProjection(planted({ seed: 1, blocks: [psd(36, 10)], rows: 100, eigenSpread: 5, boundary: false })),
  "resume-early": () => expectProjection(plantedSuite(91, 1, stressVariants)[90]),
  "cold-restart": () => expectProjection(plantedSuite(132, 1)[131]),
  "facial-reduction": hiddenFace,
  "unreduced-dual": () => {
    // X_00 = 0 and X_11 = 1. Off index 0 the cost is I + 11', so y_1 = n / (n - 1), and S is psd for y_0 <= -1.
    const n = 30;
    const C = square(n, (i, j) => Number(i === j) + (i * j > 0 ? 1 : ([0, 0, 1, -1][i + j] ?? 0)));
    const problem = createProblem({ blocks: [n], C: [C], A: [[at([0, 0, 1])], [at([1, 1, 1])]], b: [0, 1] });
    return expectProjection({ problem, answer: { y: [-1, n / (n - 1)] }, dualDimension: 1 });
  },
  "dual-facial-reduction": async () => {
    const result = await expectProjection({
      problem: readProblem("rosenbrock-sos"),
      answer: {},
      dualDimension: 1,
    });
    expect(result.primal.dimension).toBe(0);
    expect(result.objective).toBeCloseTo(1, 8);
    expect(result.primal.distance).toBeCloseTo(Math.sqrt(40004), 6);
    expectClose(result.y.map(Math.abs), Array(14).fill(1));
    return result;
  },
  "nearest-retry": () => expectProjection(nearElliptope(90, 1e6)),
  "dikin-bound": async () => {
    const blocks = Array(6).fill(psd(2, 1));
    const { problem, target, answer } = planted({
      seed: 4,
      blocks,
      rows: 6,
      eigenSpread: 10,
      boundary: false,
    });
    const result = await project(problem, backend, { target, only: "primal" });
    expectOptimal(problem, result);
    expect(relativeError(result.X, answer.X)).toBeLessThanOrEqual(result.primal.errorEstimate);
    return result;
  },
  "plain-solve": unattained,
  "regularized-path": () =>
    expectProjection(
      planted({ seed: 695061267, blocks: [psd(12, 4)], rows: 12, dualDimension: 4, distance: 773350 }),
    ),
  "plain-solve-dual": hiddenFace,
  "plain-solve-point": unattained,
  "given-units": () =>
    expectProjection(planted({ ...plantedVariant("mixed-blocks", 1).options, columnSpread: 4 })),
  "sparse-core": () => {
    // x_k + x_(k+1) = 1, whose least-norm solution is 1/2 throughout.
    const A = Array.from({ length: 401 }, (_, k) => [at([k, k, 1], [k + 1, k + 1, 1])]);
    const problem = createProblem({ blocks: [-402], A, b: A.map(() => 1) });
    return expectProjection({ problem, answer: { X: [Array(402).fill(0.5)] } });
  },
};

test.each(FALLBACKS)("%s runs where it is needed, and the answer is right", async (step) => {
  expect((await CASES[step]()).steps).toContain(step);
});
