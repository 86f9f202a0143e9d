import type { Backend } from "../backend.js";
import {
  batch,
  type ConformanceCase,
  check,
  checkClose,
  identity,
  lower,
  matrix,
  member,
  type Place,
  product,
  random,
} from "./matrices.js";
import { inBothMemories } from "./placements.js";

const ORDERS = [1, 2, 3, 4, 9, 26, 67, 140];

/** Eigenvalue i of n. Interior-point iterates are "split": some near 1 and the rest near mu. */
const SPECTRA: Record<string, (i: number, n: number) => number> = {
  spread: (i, n) => (2 * i) / n - 1,
  zero: () => 0,
  repeated: (i) => (i % 3) - 1,
  clustered: (i) => 1 + i * 1e-15,
  graded: (i, n) => 10 ** ((-30 * i) / n),
  split: (i, n) => (i % 4 === 0 ? 1 : 1e-9) * (1 + i / n),
};

/** Matrices whose structure trips deflation and splitting. */
const STRUCTURES: Record<string, (i: number, j: number, n: number) => number> = {
  diagonal: (i, j) => (i === j ? Math.sin(i) : 0),
  "all-ones": (_i, _j, n) => 1 / n,
  "zero-diagonal path": (i, j) => (Math.abs(i - j) === 1 ? 1 : 0),
  Wilkinson: (i, j, n) => (i === j ? Math.abs(i - (n - 1) / 2) : Math.abs(i - j) === 1 ? 1 : 0) / n,
  glued: (i, j) =>
    i === j ? Math.abs((i % 7) - 3) : Math.abs(i - j) > 1 ? 0 : Math.max(i, j) % 7 ? 1 : 1e-9,
  "graded downwards": (i, j, n) => Math.cos(i * j) * 10 ** ((-160 * (i + j)) / n),
  "graded upwards": (i, j, n) => Math.cos(i * j) * 10 ** ((-160 * (2 * n - 2 - i - j)) / n),
};

/** diag(values), turned by three random reflections. */
function planted(values: Float64Array, seed: number): Float64Array {
  const n = values.length;
  let A = matrix(n, n, (i, j) => (i === j ? values[i] : 0));
  for (let turn = 0; turn < 3; turn++) {
    const raw = random(n, 3 * seed + turn);
    const norm = Math.hypot(...raw);
    const v = raw.map((value) => value / norm);
    const w = product("N", "N", n, 1, n, A, v);
    const [vw] = product("T", "N", 1, 1, n, v, w);
    const before = A;
    A = matrix(n, n, (i, j) => before[i + j * n] - 2 * (v[i] * w[j] + w[i] * v[j]) + 4 * vw * v[i] * v[j]);
  }
  return A;
}

/** Checks A V = V diag(values) and V'V = I for matrices of norm about 1, and returns the values. */
function decompose(
  backend: Backend,
  place: Place,
  n: number,
  all: Float64Array,
  count = 1,
  scale = 1,
): Float64Array {
  const input = batch(count, (c) => lower(n, member(all, n * n, c), NaN)).map((value) => value * scale);
  const [found, alone] = [place(new Float64Array(n * count)), place(new Float64Array(n * count))];
  const vectors = place(input);
  check(backend.eigen(n, vectors, found, true, count), `failed at order ${n}`);
  check(backend.eigen(n, place(input), alone, false, count), `failed without vectors at order ${n}`);
  checkClose(alone, found, n, `values without vectors at order ${n}`, scale);
  const values = found.map((value) => value / scale);
  for (let c = 0; c < count; c++) {
    const [A, V, w] = [member(all, n * n, c), member(vectors, n * n, c), member(values, n, c)];
    checkClose(w, w.toSorted(), 0, `sorting at order ${n}`, 0);
    checkClose(product("T", "N", n, n, n, V, V), identity(n), n, `orthogonality at order ${n}`);
    const scaled = matrix(n, n, (i, j) => V[i + j * n] * w[j]);
    checkClose(product("N", "N", n, n, n, A, V), scaled, n, `residual at order ${n}`);
  }
  return values;
}

const spectra = Object.entries(SPECTRA).flatMap(([name, value]) =>
  inBothMemories(`eigen finds a ${name} spectrum`, (backend, place) => {
    for (const n of ORDERS) {
      const values = matrix(n, 1, (i) => value(i, n));
      checkClose(decompose(backend, place, n, planted(values, n)), values.toSorted(), n, `order ${n}`);
    }
  }),
);

const structures = Object.entries(STRUCTURES).flatMap(([name, entry]) =>
  inBothMemories(`eigen decomposes a ${name} matrix`, (backend, place) => {
    for (const n of ORDERS)
      decompose(
        backend,
        place,
        n,
        matrix(n, n, (i, j) => entry(i, j, n)),
      );
  }),
);

const batches = inBothMemories("eigen takes batches, empty input and extreme scales", (backend, place) => {
  // biome-ignore format: a table
  for (const [n, count] of [[0, 2], [2, 0], [1, 3], [2, 50], [3, 20], [19, 40], [50, 2]]) {
    const all = batch(count, (c) => planted(random(n, c), c));
    for (const scale of [1, 2 ** 900, 2 ** -900]) decompose(backend, place, n, all, count, scale);
  }
});

const refusal = inBothMemories("eigen refuses what is not finite", (backend, place) => {
  for (const n of [1, 2, 5, 60]) {
    for (const bad of [NaN, Infinity]) {
      for (const vectors of [true, false]) {
        const A = place(batch(2, () => identity(n)));
        A[n * n + n - 1] = bad;
        check(
          !backend.eigen(n, A, place(new Float64Array(2 * n)), vectors, 2),
          `accepted ${bad} at order ${n}`,
        );
      }
    }
  }
});

export const eigenCases: ConformanceCase[] = [...spectra, ...structures, ...batches, ...refusal];
