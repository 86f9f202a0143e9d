import {
  batch,
  type ConformanceCase,
  check,
  checkClose,
  lower,
  member,
  product,
  random,
  triangle,
} from "./matrices.js";
import { inBothMemories } from "./placements.js";

const TRANSPOSES = ["N", "T"] as const;

/** [m, n, k, count]: empty, tiny and batched, vectors, ragged tiles, and past a panel in each direction. */
// biome-ignore format: a table
const SHAPES = [
  [0, 3, 2, 1], [3, 0, 2, 1], [3, 2, 0, 2], [40, 30, 0, 1], [2, 2, 2, 0],
  [1, 1, 1, 5], [2, 2, 2, 40], [3, 3, 3, 7], [5, 4, 3, 3], [7, 9, 8, 2], [19, 19, 19, 70],
  [67, 1, 45, 2], [1, 53, 70, 2], [1, 1, 99, 1], [38, 41, 1, 1], [90, 2, 77, 1], [3, 85, 61, 1],
  [33, 17, 29, 2], [21, 13, 601, 1], [9, 1100, 11, 1], [530, 7, 9, 1], [141, 150, 131, 1],
];
const SCALARS = [
  [1, 0],
  [-0.5, 1],
  [2, -0.25],
];

const gemm = inBothMemories("gemm matches the definition", (backend, place) => {
  for (const [m, n, k, count] of SHAPES) {
    const A = random(m * k * count, 1);
    const B = random(k * n * count, 2);
    const C = random(m * n * count, 3);
    const [a, b] = [place(A), place(B)];
    for (const transA of TRANSPOSES) {
      for (const transB of TRANSPOSES) {
        const AB = batch(count, (c) =>
          product(transA, transB, m, n, k, member(A, m * k, c), member(B, k * n, c)),
        );
        for (const [alpha, beta] of SCALARS) {
          const out = place(beta === 0 ? C.map(() => NaN) : C);
          backend.gemm(transA, transB, m, n, k, alpha, a, b, beta, out, count);
          const expected = AB.map((value, i) => alpha * value + beta * C[i]);
          checkClose(out, expected, k, `${transA}${transB} ${[m, n, k, count]} beta ${beta}`);
        }
      }
    }
    checkClose(a, A, 0, "input A", 0);
    checkClose(b, B, 0, "input B", 0);
  }
});

const syrk = inBothMemories("syrk writes only the lower triangle", (backend, place) => {
  for (const [n, , k, count] of SHAPES) {
    const A = random(n * k * count, 4);
    const C = random(n * n * count, 5);
    const isLower = (i: number): boolean => i % n >= Math.floor(i / n) % n;
    for (const trans of TRANSPOSES) {
      const other = trans === "N" ? "T" : "N";
      const AA = batch(count, (c) =>
        product(trans, other, n, n, k, member(A, n * k, c), member(A, n * k, c)),
      );
      for (const [alpha, beta] of SCALARS) {
        const out = place(C.map((value, i) => (beta === 0 && isLower(i) ? NaN : value)));
        backend.syrk(trans, n, k, alpha, place(A), beta, out, count);
        const expected = C.map((value, i) => (isLower(i) ? alpha * AA[i] + beta * value : value));
        checkClose(out, expected, k, `${trans} ${[n, k, count]} beta ${beta}`);
      }
    }
  }
});

const triangular = inBothMemories("trmm and trsm read only the lower triangle", (backend, place) => {
  for (const [m, n, , count] of SHAPES) {
    for (const side of ["left", "right"] as const) {
      const order = side === "left" ? m : n;
      if (order > 600) continue;
      const L = batch(count, (c) => triangle(order, c));
      const poisoned = place(batch(count, (c) => lower(order, member(L, order * order, c), NaN)));
      const B = random(m * n * count, 6);
      for (const trans of TRANSPOSES) {
        const LB = batch(count, (c) => {
          const [l, b] = [member(L, order * order, c), member(B, m * n, c)];
          return side === "left" ? product(trans, "N", m, n, m, l, b) : product("N", trans, m, n, n, b, l);
        });
        const [multiplied, solved] = [place(B), place(LB)];
        backend.trmm(side, trans, m, n, poisoned, multiplied, count);
        checkClose(multiplied, LB, order, `trmm ${side} ${trans} ${[m, n, count]}`);
        backend.trsm(side, trans, m, n, poisoned, solved, count);
        checkClose(solved, B, order, `trsm ${side} ${trans} ${[m, n, count]}`);
      }
    }
  }
});

const longOperands = inBothMemories(
  "an operand may be longer than needed, and used twice",
  (backend, place) => {
    const A = place(Float64Array.of(1, 2, 3, 4, NaN));
    const C = place(Float64Array.of(0, 0, 0, 0, 9));
    backend.gemm("T", "N", 2, 2, 2, 1, A, A, 0, C);
    checkClose(C, Float64Array.of(5, 11, 11, 25, 9), 2, "A'A");
  },
);

const notANumber = inBothMemories("gemm spreads NaN along its row and no further", (backend, place) => {
  for (const n of [3, 37]) {
    const [A, B] = [random(n * n, 7), random(n * n, 8)];
    A[n * n - 1] = NaN;
    const C = place(new Float64Array(n * n));
    backend.gemm("N", "N", n, n, n, 1, place(A), place(B), 0, C);
    checkClose(C, product("N", "N", n, n, n, A, B), n, `order ${n}`);
  }
});

const sparse = inBothMemories("sparseProduct matches the definition up to its limit", (backend, place) => {
  for (const n of [0, 1, 2, 7, 8, 37, 130]) {
    const A = random(n * n, 9).map((value) => (Math.abs(value) < 0.2 ? 5 * value : 0));
    const nonzeros = A.filter((value) => value !== 0).length;
    const [B, C] = [random(n * n, 10), random(n * n, 11)];
    const AB = product("T", "N", n, n, n, A, B);
    for (const [alpha, beta] of SCALARS) {
      const before = beta === 0 ? C.map(() => NaN) : C;
      const [a, b, out] = [place(A), place(B), place(before)];
      if (nonzeros > 0) {
        check(
          !backend.sparseProduct(n, alpha, a, b, beta, out, nonzeros - 0.5),
          `passed its limit at order ${n}`,
        );
        checkClose(out, before, 0, `C after a refusal at order ${n}`, 0);
      }
      check(
        backend.sparseProduct(n, alpha, a, b, beta, out, beta === 1 ? Infinity : nonzeros),
        `refused order ${n}`,
      );
      const expected = AB.map((value, i) => alpha * value + beta * C[i]);
      checkClose(out, expected, n, `order ${n} beta ${beta}`);
    }
  }
});

export const productCases: ConformanceCase[] = [
  ...gemm,
  ...syrk,
  ...triangular,
  ...longOperands,
  ...notANumber,
  ...sparse,
];
