import { combine, inner, Random, relativeError, toDense } from "@sdproj/fixtures";
import { createJsBackend } from "@sdproj/linalg";
import { validateProblem } from "@sdproj/model";
import { expect } from "vitest";
import { maxAbs, presolve, verifyCertificate } from "../../src/index.js";

export const backend = createJsBackend();

/** One block of a matrix, from entries [row, col, value]. */
export const at = (...triplets) => ({ triplets });

export const shapeOf = ({ blocks }) => blocks.map(({ kind, size }) => (kind === "psd" ? size : -size));

/** Presolves a feasible problem, and checks that the reduced one is valid and the original untouched. */
export function reduce(problem, options) {
  const before = structuredClone(problem);
  const result = presolve(problem, backend, options);
  expect(problem).toEqual(before);
  expect(result.kind).toBe("reduced");
  if (result.problem.blocks.length > 0) validateProblem(result.problem);
  return result;
}

/** Presolves an infeasible problem, and checks the certificate on the original data. */
export function refute(problem, options) {
  const result = presolve(problem, backend, options);
  expect(result.kind).toBe("infeasible");
  expect(verifyCertificate(problem, result.certificate, backend)).toMatchObject({ valid: true });
  return result;
}

function positiveDefinite(blocks, random) {
  return blocks.map(({ kind, size: n }) => {
    const B = random.normals(kind === "psd" ? n * n : n);
    if (kind === "diagonal") return B.map((value) => 0.1 + value * value);
    return B.map((_, index) => {
      const [i, j] = [index % n, Math.floor(index / n)];
      let sum = i === j ? 0.1 : 0;
      for (let k = 0; k < n; k++) sum += (B[i + k * n] * B[j + k * n]) / n;
      return sum;
    });
  });
}

/**
 * The identities that make an undo exact, at a random point of the reduced problem: the objectives, the
 * complementarity and both residuals are those of the lifted point, up to the one scale.
 */
export function expectExactUndo(problem, reduced, seed = 1) {
  const random = new Random(seed);
  const [small, large] = [toDense(reduced.problem), toDense(problem)];
  const [Z, v] = [positiveDefinite(small.blocks, random), random.normals(small.b.length)];
  const slack = ({ C, A }, y) =>
    combine(
      C,
      y.map((value) => -value),
      A,
    );
  const [X, y] = [reduced.liftPrimal(Z), reduced.liftDual(v)];
  const dot = (p, q) => inner([p], [q]);
  const T = slack(small, v);
  const pairs = [
    [inner(large.C, X), inner(small.C, Z)],
    [dot(large.b, y), dot(small.b, v)],
    [inner(slack(large, y), X), inner(T, Z)],
    [inner(reduced.liftSlack(T), X), inner(T, Z)],
  ];
  const scale = 1 + Math.max(...pairs.map(([, value]) => Math.abs(value)));
  for (const [lifted, value] of pairs) {
    expect(Math.abs(lifted / reduced.objectiveScale - value)).toBeLessThan(1e-11 * scale);
  }
  if (!reduced.faceReduced) expect(relativeError(reduced.liftSlack(T), slack(large, y))).toBeLessThan(1e-14);

  const largest = (M) => M.reduce((most, block) => Math.max(most, maxAbs(block)), 0);
  expect(largest(reduced.liftSlack(T))).toBeLessThanOrEqual(reduced.slackScale * largest(T));

  const restored = reduced.restore({ X: Z, y: v, S: T });
  expect(restored.X).toEqual(X);
  expect(relativeError(restored.S, slack(large, restored.y))).toBeLessThan(1e-11);
}
