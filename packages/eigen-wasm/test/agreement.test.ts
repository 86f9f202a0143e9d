// Sizes past every block of the kernels, where the conformance suite's plain references would be too slow.
import { createWasmBackend } from "@sdproj/eigen-wasm";
import { createJsBackend } from "@sdproj/linalg";
import { afterAll, expect, test } from "vitest";

const n = 611;
const js = createJsBackend();
const [single, threaded] = [await createWasmBackend(), await createWasmBackend({ threads: 3 })];
afterAll(() => threaded.dispose());

const A = new Float64Array(n * n).map((_, i) => Math.sin(i * i) / Math.sqrt(n));
const definite = A.map((_, i) => (i % (n + 1) === 0 ? 1 : 0));
js.gemm("N", "T", n, n, n, 1, A, A, 1, definite);
const L = definite.slice();
js.cholesky(n, L);

const lower = (M) => M.map((value, i) => (i % n >= Math.floor(i / n) ? value : 0));

/** Each gives what its kernel determines uniquely, with entries of about 1 at most. */
const KERNELS = {
  gemm: [A, (backend, C) => backend.gemm("T", "N", n, n, n, 2, A, definite, -1, C)],
  syrk: [A, (backend, C) => backend.syrk("T", n, n, 2, A, -1, C)],
  trsm: [A, (backend, B) => backend.trsm("left", "T", n, n, L, B)],
  trmm: [A, (backend, B) => backend.trmm("right", "N", n, n, L, B)],
  cholesky: [definite, (backend, M) => backend.cholesky(n, M)],
  choleskyInverse: [L, (backend, M) => backend.choleskyInverse(n, M)],
  pivotedCholesky: [
    definite,
    (backend, M) => {
      backend.pivotedCholesky(n, M, new Int32Array(n), 0);
      M.set(lower(M));
    },
  ],
  lq: [
    definite,
    (backend, M) => {
      backend.lq(n, n, M);
      M.set(M.map(Math.abs));
    },
  ],
  // The matrix's square root.
  eigen: [
    definite,
    (backend, M) => {
      const values = new Float64Array(n);
      backend.eigen(n, M, values, true);
      const half = M.map((value, i) => value * values[Math.floor(i / n)] ** 0.25);
      single.gemm("N", "T", n, n, n, 1, half, half, 0, M);
    },
  ],
};

test.each(Object.keys(KERNELS))("%s agrees with TypeScript, and to the bit on any threads", (name) => {
  const [input, run] = KERNELS[name];
  const [expected, alone, together] = [js, single, threaded].map((backend) => {
    const out = input.slice();
    run(backend, out);
    return out;
  });
  const distance = (M, N) => M.reduce((most, value, i) => Math.max(most, Math.abs(value - N[i])), 0);
  expect(distance(alone, expected)).toBeLessThan(n * Number.EPSILON);
  expect(distance(alone, together)).toBe(0);
});
