import { createProblem, InputError } from "@sdproj/model";
import { describe, expect, test } from "vitest";
import { clipToCone, estimateMemory, measure, requireMemory, verifyCertificate } from "../src/index.js";
import { backend, diagonal, distance, psd, spaceOf } from "./dense.js";

const of = (...values) => Float64Array.from(values);

describe("measure", () => {
  const problem = createProblem({
    blocks: [2, -1],
    C: [
      [
        [1, 3],
        [3, 2],
      ],
      [1],
    ],
    A: [[[1, 1], [1]]],
    b: [4],
  });

  test("gives the six DIMACS errors", () => {
    // X has the eigenvalue -1, and S the eigenvalue -2.
    const point = { X: [of(1, 2, 2, 1), of(1)], y: of(1), S: [of(0, 3, 3, 8), of(-2)] };
    const { dimacs, objective, dualObjective } = measure(problem, point, backend);
    expect([objective, dualObjective]).toEqual([16, 4]);
    expect(distance(dimacs, [1 / 5, 1 / 5, Math.hypot(7, 2) / 4, 2 / 4, 12 / 21, 18 / 21])).toBeLessThan(
      1e-14,
    );
  });

  test("never lets NaN pass for a small error", () => {
    const point = { X: [of(1, 0, 0, Number.NaN), of(1)], y: of(0), S: [of(1, 3, 3, 2), of(1)] };
    expect(measure(problem, point, backend).dimacs.slice(0, 2)).toEqual([Infinity, Infinity]);
  });
});

describe("verifyCertificate", () => {
  const valid = (problem, certificate) => verifyCertificate(problem, certificate, backend).valid;

  test("takes a dual ray at any scale, and nothing like one", () => {
    const problem = createProblem({ blocks: [2], A: [[[1, 1]], [[1, 0]]], b: [1, 2] });
    const ray = (...y) => valid(problem, { kind: "dual_ray", y: of(...y) });
    expect([ray(-1, 1), ray(-1e-30, 1e-30), ray(-1.5e30, 1e30)]).toEqual([true, true, true]);
    expect([ray(1, -1), ray(-1, 1.001), ray(0, 0), ray(-1), ray(-1, Number.NaN)]).not.toContain(true);
  });

  test("takes a primal ray at any scale, and nothing like one", () => {
    const problem = createProblem({
      blocks: [2],
      C: [
        [
          [0, 1],
          [1, 0],
        ],
      ],
      A: [[[1e-9, -1e-9]]],
      b: [1],
    });
    const ray = (...X) => valid(problem, { kind: "primal_ray", X: [of(...X)] });
    expect([ray(1, -1, -1, 1), ray(2e-30, -1e-30, -1e-30, 2e-30)]).toEqual([true, true]);
    expect([
      ray(1, 1, 1, 1),
      ray(1, -2, -2, 1),
      ray(2, -1, -1, 1),
      ray(0, 0, 0, 0),
      ray(1, -1),
    ]).not.toContain(true);
  });
});

test("clipToCone gives the nearest psd matrix", () => {
  const M = of(1, 2, 2, 1, -3, 1, 1, -3, -1, 4, 4, -1, 5, -5);
  clipToCone(spaceOf([psd(2), psd(2), psd(2), diagonal(2)]), M);
  expect(distance(M, [1.5, 1.5, 1.5, 1.5, 0, 0, 0, 0, 1.5, 1.5, 1.5, 1.5, 5, 0])).toBeLessThan(1e-14);
});

test("requireMemory names both sizes", () => {
  const bytes = estimateMemory(createProblem({ blocks: [1000], A: [], b: [] }), 10);
  const refuse = () => requireMemory({ ...backend, capacity: 5e7 }, bytes);
  expect(refuse).toThrow(InputError);
  expect(refuse).toThrow("needs about 80 MB of memory, but the js backend can hold 50 MB");
  expect(() => requireMemory({ ...backend, capacity: bytes }, bytes)).not.toThrow();
});
