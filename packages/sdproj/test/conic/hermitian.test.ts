import { Random } from "@sdproj/fixtures";
import { rangeConic } from "@sdproj/projector";
import {
  type ConeSpec,
  type ConicProblem,
  defaultBackend,
  projectConic,
  type SparseColumns,
  solveConic,
} from "sdproj";
import { describe, expect, it } from "vitest";
import { distance } from "./support.js";

type Rows = number[];
type Entry = [re: number, im: number];

const list = <T>(n: number, item: (k: number) => T): T[] => Array.from({ length: n }, (_, k) => item(k));
const dot = (a: ArrayLike<number>, b: Rows): number => b.reduce((sum, value, k) => sum + value * a[k], 0);
const mix = (...terms: [number, Rows][]): Rows =>
  terms[0][1].map((_, k) => terms.reduce((sum, [factor, rows]) => sum + factor * rows[k], 0));

/** The rows of the Hermitian matrix with these entries. */
function rowsOf(n: number, entry: (i: number, j: number) => Entry): Rows {
  const column = (j: number): Rows => list(j, (i) => entry(i, j).map((part) => Math.SQRT2 * part)).flat();
  return list(n, (j) => [...column(j), entry(j, j)[0]]).flat();
}

const identity = (n: number): Rows => rowsOf(n, (i, j) => [Number(i === j), 0]);
const outer = (v: Entry[]): Rows =>
  rowsOf(v.length, (i, j) => [v[i][0] * v[j][0] + v[i][1] * v[j][1], v[i][1] * v[j][0] - v[i][0] * v[j][1]]);
/** Column k of the unitary Fourier matrix. */
const wave = (n: number, k: number): Entry[] =>
  list(n, (i) => [Math.cos, Math.sin].map((part) => part((2 * Math.PI * i * k) / n) / Math.sqrt(n)) as Entry);

/** svec [A, -B; B, A] of the matrix A + iB with these rows. */
function embedded(n: number, rows: Rows): Rows {
  const at = (i: number, j: number): number => Math.max(i, j) ** 2 + 2 * Math.min(i, j);
  const entry = (i: number, j: number): number => {
    if (i < n === j < n) return rows[at(i % n, j % n)];
    return i === j - n ? 0 : (i < j - n ? -1 : 1) * rows[at(i, j - n) + 1];
  };
  return list(2 * n, (j) => list(j + 1, (i) => entry(i, j))).flat();
}

function compressed(columns: Rows[]): SparseColumns {
  const used = columns.map((column) => column.flatMap((value, i) => (value === 0 ? [] : i)));
  return {
    start: Int32Array.from(list(columns.length + 1, (j) => used.slice(0, j).flat().length)),
    index: Int32Array.from(used.flat()),
    value: Float64Array.from(used.flatMap((rows, j) => rows.map((i) => columns[j][i]))),
  };
}

/** Minimizes <C, X> subject to <A_k, X> = b_k and X semidefinite, over the rows of X. */
function standard(
  n: number,
  C: Rows,
  A: Rows[],
  b: Rows,
  kind: "hermitian" | "psd" = "hermitian",
): ConicProblem {
  const inCone = (rows: Rows): Rows => (kind === "psd" ? embedded(n, rows) : rows);
  const negated = (j: number): Rows => list(n * n, (k) => (k === j ? -1 : 0));
  const cones: ConeSpec[] = [
    { kind: "zero", size: b.length },
    { kind, order: kind === "psd" ? 2 * n : n },
  ];
  return {
    q: Float64Array.from(C),
    A: compressed(list(n * n, (j) => [...A.map((row) => row[j]), ...inCone(negated(j))])),
    b: Float64Array.from([...b, ...inCone(C).map(() => 0)]),
    cones,
  };
}

it("finds the greatest eigenvalue of a complex matrix, with its eigenvector as the multiplier", async () => {
  const C = rowsOf(2, (i, j) => (i === j ? [2 + i, 0] : [1, -1]));
  const result = await solveConic({
    q: Float64Array.of(1),
    A: compressed([mix([-1, identity(2)])]),
    b: Float64Array.from(mix([-1, C])),
    cones: [{ kind: "hermitian", order: 2 }],
  });
  expect(result.status).toBe("optimal");
  expect(result.objective).toBeCloseTo(4, 6);
  // The other eigenvalue is 1.
  expect(distance(result.z, mix([1 / 3, C], [-1 / 3, identity(2)]))).toBeLessThan(1e-6);
});

describe("the density matrices of order 4 that are orthogonal to one state", () => {
  const states = list(4, (k) => outer(wave(4, k)));
  const problem = standard(4, states[1], [identity(4)], [1]);

  it("have the even mixture as their least norm, and 8 dimensions", async () => {
    const result = await projectConic(problem);
    expect(result.status).toBe("optimal");
    expect(distance(result.x, mix([1 / 3, identity(4)], [-1 / 3, states[1]]))).toBeLessThan(1e-8);
    expect([result.primal?.dimension, result.dual?.dimension]).toEqual([8, 0]);
  });

  it("are nearest to a target where its eigenvalues are to the simplex, with a certificate", async () => {
    const x = mix([0.9, states[0]], [5, states[1]], [-2, states[2]], [0.5, states[3]]);
    const result = await projectConic(problem, { target: { x }, only: "primal" });
    expect(distance(result.x, mix([0.7, states[0]], [0.3, states[3]]))).toBeLessThan(1e-8);
    const [multiplier, ...rows] = result.nearest?.rows ?? [];
    // x - target + A'rows = 0, where A is the trace above minus the identity.
    expect(distance(result.x, mix([1, x], [-multiplier, identity(4)], [1, rows]))).toBeLessThan(1e-7);
    expect(dot(result.x, rows)).toBeCloseTo(0, 7);
    expect(dot(states[2], rows)).toBeCloseTo(2.2, 6);
  });

  it("range over the eigenvalues of each form on the other states", async () => {
    const forms = compressed([mix([2, states[0]], [9, states[1]], [-1, states[3]]), states[1]]);
    const { ranges } = await rangeConic(problem, await defaultBackend(), { forms });
    expect(distance(ranges.flat(), [-1, 2, 0, 0])).toBeLessThan(1e-6);
  });
});

it("proves that no semidefinite matrix has a negative value on a state", async () => {
  const state = outer(wave(3, 1));
  const { status, z } = await solveConic(standard(3, identity(3), [state], [-1]));
  expect(status).toBe("primal_infeasible");
  expect(distance(z, [1, ...state])).toBeLessThan(1e-6);
});

it.each([
  [3, 2, 2],
  [5, 3, 4],
  [6, 4, 7],
  [8, 2, 12],
])("agrees with the real embedding at order %i, rank %i and %i equations", async (n, rank, m) => {
  const random = new Random(n);
  const draw = (): Rows => list(n * n, () => random.normal());
  const weighted = (from: number, to: number): Rows =>
    mix(...list(to - from, (k): [number, Rows] => [1 + k, outer(wave(n, from + k))]));
  const [X, A] = [weighted(0, rank), [identity(n), ...list(m - 1, draw)]];
  const [C, b] = [mix([1, weighted(rank, n)], [0.5, A[1]]), A.map((row) => dot(X, row))];
  const options = { target: { x: mix([3, draw()]) }, only: "primal" } as const;
  const native = await projectConic(standard(n, C, A, b), options);
  const real = await projectConic(standard(n, C, A, b, "psd"), options);
  expect([native.status, real.status]).toEqual(["optimal", "optimal"]);
  expect(native.objective).toBeCloseTo(dot(X, C), 6);
  expect(distance(native.x, real.x)).toBeLessThan(1e-6);
  expect(native.primal?.dimension).toBe(Math.max(rank * rank - m, 0));
});

it.each([0, 1.5, undefined])("refuses the order %s", async (order) => {
  const cones = [{ kind: "hermitian", order } as ConeSpec];
  await expect(solveConic({ ...standard(1, [1], [], []), cones })).rejects.toThrow(/order of cones\[0\]/);
});
