import { createCones } from "@sdproj/cones";
import { Random } from "@sdproj/fixtures";
import { createJsBackend } from "@sdproj/linalg";
import { type ConicProblem, sparse } from "@sdproj/model";
import { expect, test } from "vitest";
import { decomposeChordal } from "../../src/conic/chordal/decompose.js";
import { solveConic } from "../../src/conic/solve-conic.js";

const backend = createJsBackend();
const at = (i: number, j: number): number => (Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j);
const largest = (v: Float64Array): number => v.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

/** min sum y + curvature |y|^2 / 2 with y[0] <= cap and diag(y) + the weighted edges semidefinite. */
function graphProblem(order: number, edges: number[][], { cap = 1e3, curvature = 0 } = {}): ConicProblem {
  const b = new Float64Array(1 + at(0, order));
  const A = new sparse.Triplets();
  A.add(0, 0, 1);
  b[0] = cap;
  for (let i = 0; i < order; i++) A.add(1 + at(i, i), i, -1);
  for (const [i, j, weight = 1] of edges) b[1 + at(i, j)] = Math.SQRT2 * weight;
  return {
    P: curvature ? sparse.diagonal(new Float64Array(order).fill(curvature)) : undefined,
    q: new Float64Array(order).fill(1),
    A: A.toColumns(b.length, order),
    b,
    cones: [
      { kind: "nonnegative", size: 1 },
      { kind: "psd", order },
    ],
  };
}

const cycle = (order: number): number[][] => Array.from({ length: order }, (_, i) => [i, (i + 1) % order]);

async function solveSplit(problem: ConicProblem) {
  const decomposition = decomposeChordal(problem, backend);
  if (!decomposition) throw new Error("the problem was left whole");
  const result = await solveConic(decomposition.problem, backend);
  const point = decomposition.undo(result);
  for (const cone of createCones(problem.cones, backend)) {
    expect(cone.margin(point.s, "primal")).toBeGreaterThan(-1e-12);
    expect(cone.margin(point.z, "dual")).toBeGreaterThan(-1e-7);
  }
  return { ...result, ...point };
}

test.each([40, 41])("a cycle of %i has its known optimum", async (order) => {
  const { status, objective } = await solveSplit(graphProblem(order, cycle(order)));
  expect(status).toBe("optimal");
  expect(objective).toBeCloseTo(2 * order * (order % 2 ? Math.cos(Math.PI / order) : 1), 5);
});

test.each([1, 2, 3, 4])(
  "a random graph with loose vertices meets the original optimality conditions, seed %i",
  async (seed) => {
    const random = new Random(seed);
    const edges = Array.from({ length: 55 }, () => [...random.permutation(50).slice(0, 2), random.normal()]);
    const curvature = seed % 2;
    const problem = graphProblem(50, edges, { curvature });
    const { status, x, s, z } = await solveSplit(problem);
    expect(status).toBe("optimal");
    expect(
      largest(
        sparse.addProduct(
          s.map((entry, i) => entry - problem.b[i]),
          problem.A,
          x,
        ),
      ),
    ).toBeLessThan(1e-6);
    expect(
      largest(
        sparse.addTransposedProduct(
          x.map((entry) => 1 + curvature * entry),
          problem.A,
          z,
        ),
      ),
    ).toBeLessThan(1e-6);
    expect(Math.abs(s.reduce((sum, entry, i) => sum + entry * z[i], 0))).toBeLessThan(1e-5);
  },
);

test("a proof of infeasibility is completed too", async () => {
  const problem = graphProblem(40, cycle(40), { cap: -1 });
  const { status, z } = await solveSplit(problem);
  expect(status).toBe("primal_infeasible");
  expect(z.reduce((sum, entry, i) => sum + entry * problem.b[i], 0)).toBeCloseTo(-1, 9);
  expect(largest(sparse.addTransposedProduct(new Float64Array(40), problem.A, z))).toBeLessThan(1e-7);
});

test("a nearly dense or a small inequality is left whole", () => {
  const edges = Array.from({ length: 30 }, (_, j) => Array.from({ length: j }, (_, i) => [i, j])).flat();
  expect(decomposeChordal(graphProblem(30, edges.slice(1)), backend)).toBeUndefined();
  expect(decomposeChordal(graphProblem(6, cycle(6)), backend)).toBeUndefined();
});
