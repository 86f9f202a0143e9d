import { readFileSync } from "node:fs";
import { Random, relativeError } from "@sdproj/fixtures";
import { readSdpa } from "@sdproj/io";
import { measure, worstError } from "@sdproj/ipm";
import { createJsBackend } from "@sdproj/linalg";
import { createProblem } from "@sdproj/model";
import { expect } from "vitest";

/** A backend that counts the arrays in use, and spoils each on release so that any later use shows. */
export function strictBackend() {
  const base = createJsBackend();
  const live = new Set();
  function arena() {
    const own = [];
    const keep = (array) => {
      own.push(array);
      live.add(array);
      return array;
    };
    return {
      doubles: (length) => keep(new Float64Array(length)),
      integers: (length) => keep(new Int32Array(length)),
      release() {
        for (const array of own.splice(0)) live.delete(array.fill(Number.NaN));
      },
    };
  }
  return { ...base, arena, liveArrays: () => live.size };
}

export const backend = strictBackend();

export const readProblem = (name) => readSdpa(readFileSync(new URL(`data/${name}.dat-s`, import.meta.url)));

/** One block of a matrix, from entries [row, col, value]. */
export const at = (...triplets) => ({ triplets });

export const diagonal = (...values) =>
  values.flatMap((value, i) => values.map((_, j) => (i === j ? value : 0)));

export function randomTarget({ blocks, b }, random, size = 1) {
  const X = blocks.map(({ kind, size: n }) => {
    const M = random.normals(kind === "psd" ? n * n : n, size);
    return kind === "psd" ? M.map((value, k) => (value + M[Math.floor(k / n) + (k % n) * n]) / 2) : M;
  });
  return { X, y: random.normals(b.length, size) };
}

/** The correlation matrices of order n, which is even, with a target whose distance grows with `size`. */
export function nearElliptope(n, size) {
  const A = Array.from({ length: n }, (_, i) => [at([i, i, 1])]);
  const problem = createProblem({ blocks: [n], A, b: A.map(() => 1) });
  // The answer is 1 where i and j have like parity, and 0 elsewhere. Each w below sums to zero on both parities, so
  // it is in the answer's null space, and a diagonal matrix less the sum of the w w' is in the normal cone.
  const answer = Float64Array.from({ length: n * n }, (_, k) => Number((k + Math.floor(k / n)) % 2 === 0));
  const random = new Random(5);
  const Q = answer.map((value, k) => value + (k % (n + 1) === 0 ? size * random.uniform(-1, 1) : 0));
  for (let term = 0; term < n; term++) {
    const v = random.normals(n, 0.1);
    const w = v.map((value, i) => value - v[(i + 2) % n]);
    for (let k = 0; k < n * n; k++) Q[k] -= size * w[k % n] * w[Math.floor(k / n)];
  }
  return { problem, target: { X: [Q] }, answer: { X: [answer] } };
}

export function expectClose(actual, expected, limit = 1e-7) {
  const toArray = (values) => Float64Array.from(values);
  const convert = typeof expected[0] === "object" ? (M) => M.map(toArray) : toArray;
  expect(relativeError(convert(actual), convert(expected))).toBeLessThanOrEqual(limit);
}

/** What `optimal` promises: small errors on the data as given, and X and S semidefinite to rounding. */
export function expectOptimal(problem, result) {
  expect(result.status, result.message).toBe("optimal");
  const { dimacs } = measure(problem, result, backend);
  expect(result.dimacs).toEqual(dimacs);
  expect(worstError(dimacs)).toBeLessThanOrEqual(1e-7);
  for (const M of [result.X, result.S]) {
    problem.blocks.forEach(({ kind, size }, j) => {
      const values = kind === "psd" ? new Float64Array(size) : M[j];
      if (kind === "psd") backend.eigen(size, M[j].slice(), values, false);
      expect(Math.min(...values)).toBeGreaterThanOrEqual(-1e-14 * Math.max(...values));
    });
  }
}
