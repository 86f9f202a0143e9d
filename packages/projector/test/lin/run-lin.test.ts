import { planted, relativeError } from "@sdproj/fixtures";
import { Monitor, measure, worstError } from "@sdproj/ipm";
import { createJsBackend } from "@sdproj/linalg";
import { createProblem, InputError } from "@sdproj/model";
import { describe, expect, test } from "vitest";
import { LIN_MAX_ITERATIONS, runLin } from "../../src/lin/run-lin.js";
import { paper, size } from "./paper.js";

const backend = createJsBackend();
const DEFAULTS = { p: 0.5, beta: 0.9, delta: 0.1, theta: 0.8 };
const SHAPE = [{ kind: "psd", size: 5, rank: 3 }];
const single = planted({ seed: 3, blocks: SHAPE, rows: 4, dualDimension: 1 });
const mixed = planted({
  seed: 4,
  blocks: [
    { kind: "psd", size: 2, rank: 1 },
    { kind: "psd", size: 2, rank: 1 },
    { kind: "diagonal", size: 2, rank: 1 },
  ],
  rows: 2,
  dependentRows: 1,
});

async function run(problem, options) {
  const monitor = new Monitor(options, LIN_MAX_ITERATIONS);
  return { ...(await runLin(problem, backend, options, monitor)), iterations: monitor.iterations };
}

describe.each([
  ["the default parameters", single, undefined],
  ["several blocks and a dependent row", mixed, undefined],
  ["a narrow neighbourhood", single, { p: 0.3, beta: 0.3, delta: 0.5, theta: 0.5 }],
  ["steps shorter than 1", single, { p: 0.6, beta: 0.99, delta: 0.97, theta: 0.95 }],
])("with %s", (_, { problem, target }, lin) => {
  test("every iterate is the paper's, and keeps its invariants", async () => {
    const { beta, delta, theta } = lin ?? DEFAULTS;
    const { start, whole, distance, newtonStep, isPositiveDefinite } = paper(
      problem,
      target,
      lin ?? DEFAULTS,
    );
    const iterates = [start];
    await run(problem, {
      target,
      lin,
      maxIterations: 200,
      onIterate: (point) => iterates.push(whole(point)),
      onProgress: ({ mu }) => Object.assign(iterates.at(-1), { mu }),
    });
    expect(iterates).toHaveLength(201);

    const rounding = 1 + 1e-9;
    let shortest = 1;
    iterates.slice(1).forEach((next, k) => {
      const point = iterates[k];
      const { mu } = point;
      const step = newtonStep(point, mu);
      shortest = Math.min(shortest, step.alpha);
      for (const part of ["X", "y", "S"]) {
        const [from, to, along] = [point, next, step].map((each) => each[part].flat());
        const miss = size(to.map((value, i) => value - from[i] - step.alpha * along[i]));
        expect(miss).toBeLessThanOrEqual(1e-8 * size(along) + 1e-14 * size(from));
      }
      expect(isPositiveDefinite(next.X) && isPositiveDefinite(next.S)).toBe(true);
      // Theorem 3.5
      expect(distance(next, mu)).toBeLessThanOrEqual(
        (1 - delta * step.alpha) * distance(point, mu) * rounding,
      );
      // Step 3 takes the first power of theta that stays in the neighbourhood.
      expect(next.mu).toBeLessThan(mu);
      expect(distance(next, next.mu)).toBeLessThanOrEqual(beta * next.mu * rounding);
      const power = Math.log(1 - next.mu / mu) / Math.log(theta);
      expect(power).toBeCloseTo(Math.max(1, Math.round(power)), 6);
      for (let earlier = 1; earlier < Math.round(power); earlier++) {
        const refused = (1 - theta ** earlier) * mu;
        expect(distance(next, refused) * rounding).toBeGreaterThan(beta * refused);
      }
    });
    if (delta > 0.9) expect(shortest).toBeLessThan(1);
  });
});

test("by default it ends within 2e-2 of the projection, and its estimates are of the right size", async () => {
  const { problem, target, answer } = single;
  const { point, errorEstimate, stopped, iterations } = await run(problem, { target });
  expect([stopped, iterations]).toEqual(["iteration_limit", 5000]);
  for (const [error, estimate] of [
    [relativeError(point.X, answer.X), errorEstimate.primal],
    [relativeError(point.y, answer.y), errorEstimate.dual],
  ]) {
    expect(error).toBeLessThan(2e-2);
    expect(estimate).toBeGreaterThan(error / 3);
    expect(estimate).toBeLessThan(3 * error);
  }
});

test("the estimates stay honest while a distant target holds the point back", async () => {
  const { problem, target, answer } = planted({ seed: 3, blocks: SHAPE, rows: 4, distance: 1e4 });
  const { point, errorEstimate } = await run(problem, { target, maxIterations: 2000 });
  const error = relativeError(point.X, answer.X);
  expect(error).toBeGreaterThan(100);
  expect(error).toBeLessThan(10 * errorEstimate.primal);
});

test("it stops by itself once a loose tolerance is met", async () => {
  const { problem, target, answer } = single;
  const { point, stopped } = await run(problem, { target, tolerance: 1e-2 });
  expect(stopped).toBeUndefined();
  expect(worstError(measure(problem, point, backend).dimacs)).toBeLessThanOrEqual(1e-2);
  expect(relativeError(point.X, answer.X)).toBeLessThan(0.1);
});

test.each([
  [[1, 3], 0.75],
  [[0, 1], 1],
])("weights %j move the least-norm point of x1 + x2 = 1 to x1 = %d", async (weight, first) => {
  const problem = createProblem({ blocks: [-2], C: [[0, 0]], A: [[[1, 1]]], b: [1] });
  const { point } = await run(problem, { weights: { X: [weight] }, maxIterations: 2000 });
  expect(relativeError(point.X[0], Float64Array.of(first, 1 - first))).toBeLessThan(3e-2);
});

test("it stalls, with a finite point, once rounding exceeds beta mu", async () => {
  const { problem, target } = single;
  const { point, stopped } = await run(problem, { target, lin: { p: 0.95 }, maxIterations: Infinity });
  expect(stopped).toBe("stalled");
  expect(worstError(measure(problem, point, backend).dimacs)).toBeLessThan(1e-6);
});

test("the search for mu is bounded whatever theta is", async () => {
  const { stopped } = await run(single.problem, { lin: { theta: 1 - 1e-15 }, maxIterations: Infinity });
  expect(stopped).toBe("stalled");
});

test("a starting point beyond the range of doubles is refused", async () => {
  await expect(run(single.problem, { lin: { p: 0.9999 } })).rejects.toThrow(InputError);
});

test("an abort ends the run after the current iteration, too early for an estimate", async () => {
  const controller = new AbortController();
  const result = await run(single.problem, {
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  expect(result).toMatchObject({ stopped: "aborted", iterations: 1, errorEstimate: { primal: null } });
});
