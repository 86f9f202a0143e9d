// What the conformance suite's small matrices do not reach.
import { createWasmBackend } from "@sdproj/eigen-wasm";
import { createJsBackend, createSparseLdl } from "@sdproj/linalg";
import { afterAll, expect, test, vi } from "vitest";
import {
  grid,
  multiply,
  quasiDefinite,
  range,
  scattered,
} from "../../linalg/src/conformance/quasi-definite.js";
import { rememberingOrder } from "../src/orderings.js";

const [single, threaded] = [await createWasmBackend(), await createWasmBackend({ threads: 3 })];
afterAll(() => threaded.dispose());

/** Solves for a known x, and gives what was found with its error. */
function solved(backend, K, product?) {
  const ldl = product
    ? backend.sparseLdl(K.pattern, K.signs, product)
    : createSparseLdl(backend, K.pattern, K.signs);
  const shift = new Float64Array(K.pattern.order);
  const exact = shift.map((_, i) => Math.cos(i));
  const x = multiply(K, shift, exact);
  ldl.values.set(K.values);
  expect(ldl.factor(shift, 0, 1)).toBe(0);
  ldl.solve(x, x);
  const found = { x, error: distance(x, exact), nonzeros: ldl.nonzeros, log: ldl.logDeterminant() };
  ldl.release();
  return found;
}

const distance = (x, y) => x.reduce((most, value, i) => Math.max(most, Math.abs(value - y[i])), 0);

/** The variables, the rows of their bounds, and then the equations. */
const withBounds = (n, m, row) => quasiDefinite(2 * n + m, (j) => (j < 2 * n ? [j - n] : row(j - 2 * n)), 1);

const SHAPES = {
  "a grid": () => grid(150, 1),
  "a factor that fills": () => quasiDefinite(2500, (j) => scattered(2500, 7, j), 2),
  "dense equations": () => withBounds(1200, 90, () => range(1200)),
  "a transport problem": () =>
    withBounds(3600, 120, (i) => range(60).map((k) => (i < 60 ? 60 * i + k : 60 * k + i - 60))),
};

test.each(Object.keys(SHAPES))("%s agrees with TypeScript, and to the bit on any threads", (name) => {
  const K = SHAPES[name]();
  const [plain, alone, together] = [createJsBackend(), single, threaded].map((backend) => solved(backend, K));
  expect(alone.error).toBeLessThan(1e-13);
  expect(alone.log / plain.log).toBeCloseTo(1, 12);
  // The two orderings break ties differently.
  expect(alone.nonzeros).toBeLessThan(1.2 * plain.nonzeros);
  expect(distance(alone.x, together.x)).toBe(0);
});

test("the rows of bounds make no fill beside dense equations", () => {
  expect(solved(single, SHAPES["dense equations"]()).nonzeros).toBe(1200 + 1200 * 90 + (90 * 89) / 2);
});

test("a chain of large cliques makes no fill, though all its rows are long", () => {
  const [size, count] = [160, 10];
  // Neighbours in the chain are far apart in the matrix, so that the given order would fill.
  const place = (j) => (3 * Math.floor(j / size)) % count;
  const K = quasiDefinite(size * count, (j) => range(j).filter((i) => Math.abs(place(i) - place(j)) <= 1), 3);
  expect(solved(single, K).nonzeros).toBe(K.pattern.index.length - size * count);
});

test("large panels go to the given product, also above 2 GiB", async () => {
  const backend = await createWasmBackend({ threads: 2 });
  backend.arena().doubles(3 * 2 ** 27);
  const product = vi.fn((m, n, k, A, lda, B, ldb, beta, C, ldc) => {
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < m; i++) {
        let sum = beta === 0 ? 0 : beta * C[i + j * ldc];
        for (let l = 0; l < k; l++) sum -= A[i + l * lda] * B[j + l * ldb];
        C[i + j * ldc] = sum;
      }
    }
  });
  expect(solved(backend, grid(100, 1), product).error).toBeLessThan(1e-13);
  expect(product).toHaveBeenCalled();
  backend.dispose();
});

test("a factor that does not fit is refused with its size, and leaves the memory free", async () => {
  const backend = await createWasmBackend();
  const { pattern, signs } = quasiDefinite(8000, (j) => scattered(8000, 10, j), 1);
  const [arena, spare] = [backend.arena(), 2 ** 20];
  arena.doubles(backend.capacity / 8 - spare);
  expect(() => createSparseLdl(backend, pattern, signs)).toThrow(
    /no room for a factor of order 8000 with \d{7} nonzeros, which takes \d+ MB/,
  );
  arena.doubles(spare);
  expect(() => createSparseLdl(backend, pattern, signs)).toThrow(/no room for a matrix of order 8000/);
  const small = { ...createJsBackend(), capacity: 1.2e6 };
  expect(() => createSparseLdl(small, pattern, signs)).toThrow(/order 8000 with more than 100000 nonzeros/);
});

test("the latest patterns are not ordered again", () => {
  const pivots = new Int32Array(3);
  const kernels = {
    patternHash: (entries) => entries,
    orderingWorkspace: () => 0,
    order: vi.fn((entries) => pivots.fill(entries)),
  };
  const order = rememberingOrder(kernels as never, { call: (run) => run(), workspace: () => 0 } as never);
  for (const entries of [1, 2, 1, 3, 4, 5, 1, 2]) {
    order(entries, new Int32Array(entries), pivots);
    expect(pivots[0]).toBe(entries);
  }
  expect(kernels.order.mock.calls.map(([entries]) => entries)).toEqual([1, 2, 3, 4, 5, 2]);
});
