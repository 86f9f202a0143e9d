import { Random } from "@sdproj/fixtures";
import { describe, expect, test } from "vitest";
import { SparseMap } from "../src/index.js";
import { constraints, diagonal, distance, inner, mix, product, psd, spaceOf, symmetric } from "./dense.js";

/** Makers of a constraint's entries, one for each formula that the map chooses from. */
const SHAPES = {
  empty: () => () => 0,
  "one entry": (random) => {
    const [row, col] = [random.integer(0, 2), random.integer(2, 5)];
    return (i, j) => (i === row && j === col ? 1.5 : 0);
  },
  scattered: (random) => () => (random.uniform() < 0.02 ? random.normal() : 0),
  arrow: (random) => {
    const hub = random.integer(0, 4);
    return (i, j) => (i === hub || j === hub ? random.normal() : 0);
  },
  "small rank one": (random) => {
    const u = random.normals(4);
    return (i, j) => (j < 4 ? -u[i] * u[j] : 0);
  },
  "dense rank one": (random) => {
    const u = random.normals(64).map((value, i) => (i % 7 === 0 ? 0 : value));
    return (i, j) => -3 * u[i] * u[j];
  },
  "nearly rank one": () => (i, j) => (i === 1 && j === 3 ? 1 + 1e-9 : 1),
  dense: (random) => () => random.normal(),
};
const names = Object.keys(SHAPES);

describe.each(
  [
    ...names.slice(1).map((name) => [name, name]),
    [...names, ...names, ...names, ...names],
    Array(70).fill("dense").with(9, "empty"),
    [...Array(9).fill("dense"), ...names.slice(0, 5)],
  ].map((shapes) => ({ shapes })),
)("rows of the shapes $shapes", ({ shapes }) => {
  const random = new Random(shapes.join().length);
  const space = spaceOf([psd(64), psd(6), psd(6), diagonal(5), psd(1), psd(20)]);
  const rows = shapes.map((shape) => symmetric(space, SHAPES[shape](random)));
  const map = new SparseMap(space, constraints(space, rows));
  const m = rows.length;
  const [P, Q] = [0, 1].map(() => symmetric(space, () => random.normal()));
  const T = random.normals(space.length);
  const y = random.normals(m);
  const dirty = (length) => new Float64Array(length).fill(Number.NaN);

  test("apply takes the symmetric part", () => {
    const out = dirty(m);
    map.apply(out, T);
    expect(
      distance(
        out,
        rows.map((A) => inner(A, T)),
      ),
    ).toBeLessThan(1e-12);
  });

  test("applyProduct is apply of the product", () => {
    const out = dirty(m);
    map.applyProduct(out, P, T, dirty(space.length));
    const PT = product(space, P, T);
    expect(
      distance(
        out,
        rows.map((A) => inner(A, PT)),
      ),
    ).toBeLessThan(1e-12);
  });

  test("adjoint is the combination of the rows, and exactly symmetric", () => {
    const out = dirty(space.length);
    map.adjoint(out, y);
    expect(distance(out, mix(y, rows))).toBeLessThan(1e-13);
    expect(out).toEqual(
      symmetric(
        space,
        (i, j, block) => space.block(out, block)[block === 3 ? i : i + j * space.blocks[block].size],
      ),
    );
  });

  test("adjointProduct sets, then adds", () => {
    const out = dirty(space.length);
    map.adjointProduct(out, 2, y, T, 0, dirty(space.length));
    map.adjointProduct(out, -1, y, T, 1, dirty(space.length));
    expect(distance(out, product(space, mix(y, rows), T))).toBeLessThan(1e-12);
  });

  test("schur holds for indefinite P and Q", () => {
    const M = dirty(m * m);
    map.schur(M, P, Q);
    const images = rows.map((A) => product(space, product(space, P, A), Q));
    const lower = rows.flatMap((_, l) => rows.slice(l).map((_, below) => [l + below, l]));
    const expected = lower.map(([k, l]) => inner(rows[k], images[l]));
    expect(
      distance(
        lower.map(([k, l]) => M[k + l * m]),
        expected,
      ),
    ).toBeLessThan(1e-12);
  });
});
