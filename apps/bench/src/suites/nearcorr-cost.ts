import { Random } from "@sdproj/fixtures";
import { withArena } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import { nearestCorrelation } from "@sdproj/projector";
import { defineSuite } from "../suite.js";
import { CORRELATION, inspectCorrelation } from "./inspect-correlation.js";

const ORDERS = [125, 250, 500, 1000];
const JUDGED_ORDER = 1000;
/** The same allowance at every order is what makes the memory of order n^2. */
const MOST_MATRICES = 30;

/** Symmetric, with a unit diagonal and the other entries uniform in [-1, 1]. */
function uniformMatrix(n: number, seed: number): number[][] {
  const random = new Random(seed);
  const lower = Array.from({ length: n }, (_, i) => Array.from({ length: i }, () => random.uniform(-1, 1)));
  return lower.map((_, i) => lower.map((_, j) => (i === j ? 1 : lower[Math.max(i, j)][Math.min(i, j)])));
}

/** The median of three full eigendecompositions, in the backend's own memory. */
function eigenSeconds(matrix: number[][], backend: Backend): number {
  const n = matrix.length;
  return withArena(backend, (arena) => {
    const [A, values] = [arena.doubles(n * n), arena.doubles(n)];
    const times = [0, 1, 2].map(() => {
      A.set(matrix.flat());
      const started = performance.now();
      backend.eigen(n, A, values, true);
      return (performance.now() - started) / 1000;
    });
    return times.sort((a, b) => a - b)[1];
  });
}

/** The same backend, noting the most doubles that its arenas hold at once. */
function metered(backend: Backend): { backend: Backend; peak(): number } {
  let [held, peak] = [0, 0];
  function arena(): Arena {
    const inner = backend.arena();
    let own = 0;
    return {
      doubles(length) {
        own += length;
        held += length;
        peak = Math.max(peak, held);
        return inner.doubles(length);
      },
      integers: (length) => inner.integers(length),
      release() {
        held -= own;
        own = 0;
        inner.release();
      },
    };
  }
  return { backend: { ...backend, arena }, peak: () => peak };
}

/** It needs no data folder. */
export const nearcorrCost = defineSuite({
  goals: {
    cost: { claim: "at n = 1000 it takes the time of at most 11 eigendecompositions" },
    memory: { claim: `it holds at most ${MOST_MATRICES} n x n matrices in the backend, at every order` },
    valid: { claim: `optimal, with ${CORRELATION.claim}` },
  },
  cases: ({ backend, limits, seed }) =>
    ORDERS.map((n) => ({
      name: `uniform-${n}`,
      async run() {
        const given = uniformMatrix(n, seed);
        const unit = eigenSeconds(given, backend);
        const meter = metered(backend);
        const started = performance.now();
        const { status, iterations, matrix } = await nearestCorrelation(given, meter.backend, limits);
        const cost = (performance.now() - started) / 1000 / unit;
        const matrices = meter.peak() / n ** 2;
        const { distance, valid } = inspectCorrelation(matrix, given, backend);
        return {
          cells: {
            status,
            iterations,
            distance,
            "seconds for one eigendecomposition": Number(unit.toPrecision(3)),
            "cost in those": Number(cost.toFixed(1)),
            "n x n matrices": Number(matrices.toFixed(1)),
          },
          met: {
            cost: n === JUDGED_ORDER ? cost <= 11 : undefined,
            memory: matrices <= MOST_MATRICES,
            valid: status === "optimal" && valid,
          },
        };
      },
    })),
});
