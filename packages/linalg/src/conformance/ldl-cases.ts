import type { Backend } from "../backend.js";
import { createSparseLdl } from "../create-sparse-ldl.js";
import type { SparseLdl } from "../sparse-ldl.js";
import { type ConformanceCase, check, checkClose, checkRangeError, type Place, random } from "./matrices.js";
import { inBothMemories } from "./placements.js";
import { grid, multiply, type QuasiDefinite, quasiDefinite, range, scattered } from "./quasi-definite.js";

const shapes: Record<string, () => QuasiDefinite[]> = {
  "tiny and diagonal matrices": () => [
    ...range(7).map((n) => quasiDefinite(n, range, n)),
    quasiDefinite(50, () => [], 1),
  ],
  "dense matrices": () => [17, 70, 301].map((n) => quasiDefinite(n, range, n)),
  "bands and grids": () => [quasiDefinite(500, (j) => [j - 1, j - 3], 2), grid(5, 3), grid(45, 4)],
  "scattered entries": () =>
    range(24).map((k) => quasiDefinite(10 + k * k, (j) => scattered(10 + k * k, 2 + (k % 7), j + k), k)),
  "dense blocks with a dense border": () => [
    quasiDefinite(900, (j) => (j % 200 === 199 ? range(j) : range(j % 37).map((i) => j - 1 - i)), 5),
  ],
};

function withLdl(backend: Backend, K: QuasiDefinite, use: (ldl: SparseLdl) => void): void {
  const ldl = createSparseLdl(backend, K.pattern, K.signs);
  try {
    ldl.values.set(K.values);
    use(ldl);
  } finally {
    ldl.release();
  }
}

function checkSolves(K: QuasiDefinite, ldl: SparseLdl, place: Place): void {
  const n = K.pattern.order;
  const x = random(n, 7);
  for (const size of [0, 3]) {
    const shift = Float64Array.from(K.signs, (sign) => size * sign);
    const b = multiply(K, shift, x);
    check(ldl.factor(place(shift), 1e-13, 1e-7) === 0, "a sound pivot was replaced");
    const [apart, inPlace, out] = [place(b.map(() => NaN)), place(b), place(b.map(() => NaN))];
    ldl.solve(apart, place(b));
    ldl.solve(inPlace, inPlace);
    checkClose(apart, x, Math.sqrt(n), `a solution of order ${n}`);
    checkClose(inPlace, apart, 0, "a solution in place");
    const largest = ldl.residual(out, place(b), place(x));
    const expected = x.map((value, i) => shift[i] * value);
    checkClose(out, expected, n, "a residual", 1 + Math.sqrt(n));
    check(largest === out.reduce((most, value) => Math.max(most, Math.abs(value)), 0), "a wrong norm");
  }
  checkClose(ldl.values, K.values, 0, "the values after a factorization");
}

/** Order 3 takes a backend's path for sparse factors, and 90 its path for dense panels. */
function onDiagonalMatrices(
  backend: Backend,
  use: (ldl: SparseLdl, K: QuasiDefinite, at: Int32Array) => void,
) {
  for (const n of [3, 90]) {
    const K = quasiDefinite(n, range, 1);
    const diagonal = K.pattern.start.subarray(1).map((end) => end - 1);
    K.values.fill(0);
    for (const [j, p] of diagonal.entries()) K.values[p] = 2 * K.signs[j];
    withLdl(backend, K, (ldl) => use(ldl, K, diagonal));
  }
}

export const ldlCases: ConformanceCase[] = [
  ...Object.entries(shapes).flatMap(([name, make]) =>
    inBothMemories(`sparseLdl solves with ${name}`, (backend, place) => {
      for (const K of make()) withLdl(backend, K, (ldl) => checkSolves(K, ldl, place));
    }),
  ),
  {
    name: "sparseLdl replaces small pivots and those of the wrong sign",
    run: (backend) =>
      onDiagonalMatrices(backend, (ldl, { signs }, diagonal) => {
        const n = signs.length;
        ldl.values[diagonal[0]] = 1e-3 * signs[0];
        ldl.values[diagonal[n - 1]] *= -1;
        check(ldl.factor(new Float64Array(n), 1e-3, 0.25) === 2, "the count of replaced pivots is wrong");
        const x = Float64Array.from(signs);
        ldl.solve(x, x);
        const expected = x.map((_, i) => (i === 0 || i === n - 1 ? 4 : 0.5));
        checkClose(x, expected, 1, "a regularized solution");
        check(Math.abs(ldl.logDeterminant() - (n - 6) * Math.LN2) < 1e-12, "the determinant is wrong");
      }),
  },
  {
    name: "sparseLdl reports what is not finite, and factors again afterwards",
    run: (backend) =>
      onDiagonalMatrices(backend, (ldl, K, diagonal) => {
        const zeros = new Float64Array(diagonal.length);
        for (const bad of [NaN, Infinity, -Infinity]) {
          for (const p of [0, 1, K.values.length - 1]) {
            ldl.values[p] = bad;
            check(ldl.factor(zeros, 0, 1) === -1, `${bad} at entry ${p} was accepted`);
            if (Number.isNaN(bad))
              check(Number.isNaN(ldl.residual(zeros.slice(), zeros, zeros)), "NaN was lost");
            ldl.values[p] = K.values[p];
          }
        }
        checkSolves(K, ldl, (data) => data.slice());
      }),
  },
  {
    name: "sparseLdl keeps the fill low, also beside dense rows",
    run(backend) {
      const n = 3000;
      const arrow = quasiDefinite(n, (j) => [0, 1, j - 1], 1);
      withLdl(backend, arrow, ({ nonzeros }) => check(nonzeros < 4 * n, `an arrow filled to ${nonzeros}`));
      // The order as given fills the band, which has 60 entries a row.
      withLdl(backend, grid(60, 1), ({ nonzeros, flops }) => {
        check(nonzeros < 22 * 3600, `a grid filled to ${nonzeros}`);
        check(flops > nonzeros ** 2 / 3600, `a grid cannot take ${flops} operations`);
      });
    },
  },
  {
    name: "sparseLdl keeps factorizations of one pattern apart",
    run(backend) {
      const [first, second] = [grid(20, 1), grid(20, 2)];
      withLdl(backend, first, (outer) => {
        withLdl(backend, second, (inner) => checkSolves(second, inner, (data) => data.slice()));
        checkSolves(first, outer, (data) => data.slice());
      });
    },
  },
  {
    name: "sparseLdl refuses a bad pattern, a short vector and a call out of turn",
    run(backend) {
      const K = quasiDefinite(2, range, 1);
      for (const index of [
        [0, 1, 1],
        [0, 1, 0],
        [1, 0, 1],
        [0, -1, 1],
        [0, 0],
      ]) {
        const pattern = { ...K.pattern, index: Int32Array.from(index) };
        checkRangeError(() => createSparseLdl(backend, pattern, K.signs), `the rows ${index}`);
      }
      checkRangeError(() => createSparseLdl(backend, K.pattern, Int8Array.of(1, 0)), "a sign of 0");
      withLdl(backend, K, (ldl) => {
        const x = new Float64Array(2);
        checkRangeError(() => ldl.solve(x, x), "a solve before a factorization");
        checkRangeError(() => ldl.factor(x.subarray(1), 0, 1), "a short shift");
        ldl.release();
        checkRangeError(() => ldl.factor(x, 0, 1), "a factorization after release");
      });
    },
  },
];
