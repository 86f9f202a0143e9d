import {
  batch,
  type ConformanceCase,
  check,
  checkClose,
  checkRangeError,
  identity,
  lower,
  matrix,
  member,
  product,
  random,
  triangle,
} from "./matrices.js";
import { inBothMemories } from "./placements.js";

/** [n, count] */
// biome-ignore format: a table
const ORDERS = [[0, 1], [3, 0], [1, 4], [2, 30], [3, 5], [8, 2], [19, 70], [33, 2], [70, 1], [263, 1]];

function gram(n: number, k: number, A: Float64Array): Float64Array {
  return product("N", "T", n, n, k, A, A);
}

const cholesky = inBothMemories("cholesky recovers a planted factor", (backend, place) => {
  for (const [n, count] of ORDERS) {
    for (const above of [NaN, 7]) {
      const A = place(batch(count, (c) => lower(n, gram(n, n, triangle(n, c)), above)));
      check(backend.cholesky(n, A, count), `refused a definite matrix of order ${n}`);
      checkClose(
        A,
        batch(count, (c) => lower(n, triangle(n, c), above)),
        n,
        `order ${n}`,
      );
    }
  }
});

const refusal = inBothMemories("cholesky refuses what is not definite or not finite", (backend, place) => {
  for (const n of [1, 2, 5, 40, 150]) {
    const good = gram(n, n, triangle(n, 0));
    for (const at of [0, n - 1, n * n - 1]) {
      for (const bad of [NaN, Infinity, -Infinity, -100]) {
        const A = place(batch(3, () => good));
        A[n * n + at] = bad;
        check(!backend.cholesky(n, A, 3), `accepted ${bad} at entry ${at} of order ${n}`);
      }
    }
    check(!backend.cholesky(n, place(new Float64Array(n * n))), `accepted zero of order ${n}`);
  }
});

const inverse = inBothMemories("choleskyInverse fills both triangles", (backend, place) => {
  for (const [n, count] of ORDERS) {
    const all = place(batch(count, (c) => lower(n, triangle(n, c), NaN)));
    backend.choleskyInverse(n, all, count);
    for (let c = 0; c < count; c++) {
      const X = member(all, n * n, c);
      checkClose(product("N", "N", n, n, n, X, gram(n, n, triangle(n, c))), identity(n), n, `order ${n}`);
      checkClose(
        X,
        matrix(n, n, (i, j) => X[j + i * n]),
        0,
        `symmetry at order ${n}`,
        0,
      );
    }
  }
});

const pivoted = inBothMemories("pivotedCholesky finds the rank", (backend, place) => {
  // biome-ignore format: a table
  for (const [n, rank] of [[0, 0], [1, 0], [1, 1], [4, 0], [5, 2], [9, 9], [70, 33], [150, 64], [210, 210]]) {
    const A = gram(n, rank, rank === n ? triangle(n, 1) : random(n * rank, 1));
    const out = place(lower(n, A, NaN));
    const pivots = new Int32Array(n);
    const found = backend.pivotedCholesky(n, out, pivots, 1e-9);
    check(found === rank, `rank ${found}, not ${rank}, at order ${n}`);
    check(pivots.toSorted().every((pivot, i) => pivot === i), "the pivots are not a permutation");
    const L = lower(n, out, 0);
    const permuted = matrix(n, n, (i, j) => A[pivots[i] + pivots[j] * n]);
    checkClose(gram(n, rank, L), permuted, n, `order ${n}`, 1 + rank);
    for (let j = 1; j < rank; j++) check(L[j + j * n] <= L[(j - 1) * (n + 1)], "a pivot was not the largest");
  }
});

const threshold = inBothMemories(
  "pivotedCholesky takes only pivots above the tolerance",
  (backend, place) => {
    const A = matrix(4, 4, (i, j) => (i === j ? [1, 16, 0, 4][i] : 0));
    // biome-ignore format: a table
    for (const [tolerance, rank] of [[0, 3], [1, 2], [5, 1], [16, 0], [99, 0]]) {
    const found = backend.pivotedCholesky(4, place(A), new Int32Array(4), tolerance);
    check(found === rank, `rank ${found}, not ${rank}, at tolerance ${tolerance}`);
  }
  },
);

const lq = inBothMemories("lq keeps A A', at any rank and scale", (backend, place) => {
  // biome-ignore format: a table
  for (const [m, n] of [[0, 0], [0, 3], [1, 1], [1, 6], [3, 3], [7, 20], [33, 34], [45, 700], [150, 190]]) {
    const full = random(m * n, 2);
    const deficient = matrix(m, n, (i, j) => (i % 5 === 0 ? 0 : full[(i % 7) + j * m]));
    for (const [A, scale] of [[full, 1], [deficient, 1], [full, 2 ** 600], [full, 2 ** -600]] as const) {
      const out = place(A.map((value) => value * scale));
      backend.lq(m, n, out);
      const L = out.slice(0, m * m).map((value) => value / scale);
      checkClose(L, lower(m, L, 0), 0, `above the diagonal of ${m} x ${n}`, 0);
      checkClose(gram(m, m, L), gram(m, n, A), n, `${m} x ${n} at scale ${scale}`, Math.sqrt(n));
    }
  }
});

const unsquared = inBothMemories("lq does not square the condition number", (backend, place) => {
  const A = place(Float64Array.of(1, 1, 1e-10, 0, 0, 1e-10));
  backend.lq(2, 3, A);
  checkClose(Float64Array.of(Math.abs(A[3])), Float64Array.of(Math.SQRT2 * 1e-10), 3, "the last pivot");
});

const sparse = inBothMemories("sparseSolve undoes a product with L L'", (backend, place) => {
  // biome-ignore format: a table
  for (const [n, columns] of [[0, 2], [3, 0], [1, 1], [4, 8], [30, 13], [101, 90]]) {
    const T = triangle(n, 3).map((value, at) => (at % (n + 1) === 0 || at % 3 === 0 ? value : 0));
    // Step j eliminates this row. 7 divides none of the orders.
    const row = (j: number): number => (7 * j + 2) % n;
    const [start, index, value] = [[0], [] as number[], [] as number[]];
    const L = new Float64Array(n * n);
    for (let j = 0; j < n; j++) {
      for (let i = j; i < n; i++) {
        const entry = T[i + j * n];
        L[row(i) + j * n] = entry;
        if (entry === 0) continue;
        index.push(row(i));
        value.push(i === j ? 1 / entry : entry);
      }
      start.push(index.length);
    }
    const factor = { start: Int32Array.from(start), index: Int32Array.from(index), value: place(Float64Array.from(value)) };
    const X = random(n * columns, 4);
    const B = place(product("N", "N", n, columns, n, gram(n, n, L), X));
    backend.sparseSolve(n, factor, columns, B);
    checkClose(B, X, n, `order ${n}`);
    if (B.length === 0) continue;
    for (const broken of [{ index: factor.index.with(0, n) }, { start: factor.start.with(1, 0) }]) {
      checkRangeError(() => backend.sparseSolve(n, { ...factor, ...broken }, columns, B), "a broken factor");
    }
  }
});

export const factorCases: ConformanceCase[] = [
  cholesky,
  refusal,
  inverse,
  pivoted,
  threshold,
  lq,
  unsquared,
  sparse,
].flat();
