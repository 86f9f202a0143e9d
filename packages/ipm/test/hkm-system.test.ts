import { Random } from "@sdproj/fixtures";
import { expect, test } from "vitest";
import { HkmSystem, norm, SparseMap, symmetrize } from "../src/index.js";
import {
  constraints,
  definite,
  diagonal,
  distance,
  inner,
  mix,
  product,
  psd,
  spaceOf,
  symmetric,
} from "./dense.js";

const space = spaceOf([psd(9), psd(3), diagonal(4)]);
const iterate = (m) => ({ X: space.zeros(), y: new Float64Array(m), S: space.zeros() });
const primalSide = (rows, { X, y }, ey?) => rows.map((A, k) => inner(A, X) + (ey?.[k] ?? 0) * y[k]);

function setUp(seed, m) {
  const random = new Random(seed);
  const noise = () => symmetric(space, () => random.normal());
  return { random, noise, rows: Array.from({ length: m }, noise) };
}

test.each([
  ["the sparse map", (map) => map],
  [
    "a map with only the required methods",
    (map) => ({
      space,
      rows: map.rows,
      apply: map.apply.bind(map),
      adjoint: map.adjoint.bind(map),
      schur: map.schur.bind(map),
    }),
  ],
])("solves all three Newton equations on %s", (_, wrap) => {
  const { random, noise, rows } = setUp(1, 12);
  const system = new HkmSystem(wrap(new SparseMap(space, constraints(space, rows))));
  const X = definite(space, random);
  const s = symmetric(space, (i, j) => (i === j ? random.uniform(0.5, 2) : 0));
  const inverseS = s.map((value) => (value === 0 ? 0 : 1 / value));
  const ey = random.normals(12).map(Math.abs);
  const [a, b] = [0, 1].map(() => ({ X: noise(), y: random.normals(12), S: noise() }));
  const rhs = { identity: 0.3, product: -0.8, pairs: [[a, b]], dual: noise(), primal: random.normals(12) };
  const out = iterate(12);
  expect(system.factor(X, s, ey)).toBe(true);
  system.solve(out, rhs);

  expect(distance(primalSide(rows, out, ey), rhs.primal)).toBeLessThan(1e-10);
  expect(distance(mix([1, 1], [mix(out.y, rows), out.S]), rhs.dual)).toBeLessThan(1e-13);
  const cross = product(space, mix([1, 1], [product(space, X, out.S), product(space, a.X, b.S)]), inverseS);
  symmetrize(space, cross);
  expect(distance(out.X, mix([0.3, -0.8, -1], [inverseS, X, cross]))).toBeLessThan(1e-12);
});

test("tolerates repeated and empty rows", () => {
  const { random, noise, rows: independent } = setUp(2, 6);
  const rows = [...independent, independent[0], space.zeros(), mix([1, -2], independent.slice(1, 3))];
  const system = new HkmSystem(new SparseMap(space, constraints(space, rows)));
  const primal = Float64Array.from(primalSide(rows, { X: noise(), y: new Float64Array(9) }));
  const out = iterate(9);
  expect(system.factor(definite(space, random), definite(space, random))).toBe(true);
  system.solve(out, { identity: 1, product: -1, pairs: [], primal });
  expect(distance(primalSide(rows, out), primal)).toBeLessThan(1e-10);
});

test("refinement restores the primal equations near the end of a degenerate path", () => {
  const { random, rows } = setUp(3, 45);
  const mu = 1e-6;
  // X has rank 2 in each block, which is too little to span the rows.
  const X = symmetric(space, (i, j) => (i === j ? (i < 2 ? 1 : mu) : 0));
  const S = symmetric(space, (i, j) => (i === j ? (i < 2 ? mu : 1) * random.uniform(0.5, 2) : 0));
  const system = new HkmSystem(new SparseMap(space, constraints(space, rows)), { precise: true });
  const rhs = { identity: mu, product: -1, pairs: [], primal: new Float64Array(45) };
  const out = iterate(45);
  system.factor(X, S);
  const residual = (accept?) => {
    system.solve(out, rhs, accept);
    return norm(Float64Array.from(primalSide(rows, out)));
  };
  expect(residual(Infinity)).toBeGreaterThan(1e-12);
  expect(residual()).toBeLessThan(1e-14);
});

test("refuses a pair outside the cone", () => {
  const { random, noise, rows } = setUp(4, 3);
  const system = new HkmSystem(new SparseMap(space, constraints(space, rows)));
  expect(system.factor(noise(), definite(space, random))).toBe(false);
  expect(system.factor(definite(space, random), noise())).toBe(false);
});
