import { Random } from "@sdproj/fixtures";
import { describe, expect, test } from "vitest";
import { BlockFactor } from "../src/block-factor.js";
import { StepLength, smallestEigenvalue } from "../src/index.js";
import { minimumDegree } from "../src/minimum-degree.js";
import { definite, diagonal, distance, mix, product, psd, spaceOf, symmetric } from "./dense.js";

const space = spaceOf([psd(130), psd(50), psd(7), psd(7), diagonal(4)]);
/** A ring with chords and one full row, which fills in completely unless that row goes last. */
const onPattern = (i, j) => i === 0 || j - i <= 1 || j - i === 9;
const patterned = (random, shift) =>
  symmetric(
    space,
    (i, j) => (i === j ? shift * (i === 0 ? 8 : 1) : 0) + (onPattern(i, j) ? random.uniform(-1, 1) : 0),
  );
const pattern = symmetric(space, (i, j) => Number(onPattern(i, j)));

describe.each([
  ["dense", undefined],
  ["sparse", pattern],
])("a %s factor", (kind, given) => {
  const random = new Random(3);
  const factor = new BlockFactor(space, given);
  const M = patterned(random, 7);
  const identity = symmetric(space, (i, j) => Number(i === j));

  test("inverts and solves", () => {
    expect(factor.factor(M)).toBe(true);
    expect(factor.parts[0].sparse !== undefined).toBe(kind === "sparse");
    const inverse = space.zeros();
    factor.invert(inverse);
    expect(distance(product(space, inverse, M), identity)).toBeLessThan(1e-13);
    const T = random.normals(space.length);
    const out = space.zeros().fill(Number.NaN);
    factor.solve(out, 3, inverse, product(space, M, T), 0);
    factor.solve(out, -2, inverse, product(space, M, T), 1);
    expect(distance(out, T)).toBeLessThan(1e-13);
  });

  test("copes with a matrix that leaves the pattern", () => {
    const full = definite(space, random);
    const inverse = space.zeros();
    expect(factor.factor(full)).toBe(true);
    factor.invert(inverse);
    expect(distance(product(space, inverse, full), identity)).toBeLessThan(1e-13);
  });

  test.each([0, 1, 2, 3, 4])("finds the step to the boundary when block %i sets it", (block) => {
    const D = patterned(random, -0.5);
    for (const [at, value] of space.block(D, block).entries()) space.block(D, block)[at] = 20 * value;
    factor.factor(M);
    const step = new StepLength(space).toBoundary(M, factor, D, 100, 1e-3);
    expect(smallestEigenvalue(space, mix([1, 0.998 * step], [M, D]))).toBeGreaterThan(0);
    expect(smallestEigenvalue(space, mix([1, 1.002 * step], [M, D]))).toBeLessThan(0);
    expect(factor.factorAlong(M, 0.998 * step, D)).toBe(true);
    expect(factor.factorAlong(M, 1.002 * step, D)).toBe(false);
  });

  test("knows the step along a multiple of the matrix, which ends Lanczos at once", () => {
    factor.factor(M);
    const along = (multiple) => new StepLength(space).toBoundary(M, factor, mix([multiple], [M]), 5, 1e-3);
    expect(along(-2)).toBeCloseTo(0.5, 10);
    expect(along(1)).toBe(5);
    expect(along(0)).toBe(5);
    expect(along(Number.NaN)).toBeNaN();
  });
});

test("minimum degree eliminates a star with no fill, and gives up past its limit", () => {
  const n = 70;
  const star = symmetric(spaceOf([psd(n)]), (i) => Number(i === 0));
  expect(minimumDegree(n, star, 2 * n - 1).index).toHaveLength(2 * n - 1);
  expect(minimumDegree(n, star, n)).toBeUndefined();
});
