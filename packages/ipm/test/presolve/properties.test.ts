import { solve } from "@sdproj/central-path";
import { inner, permute, plantedSuite, Random, toSparse } from "@sdproj/fixtures";
import { expect, test } from "vitest";
import { measure, presolve, verifyCertificate, worstError } from "../../src/index.js";
import { backend, expectExactUndo, reduce } from "./helpers.js";

test.each(plantedSuite(48, 7))("$name keeps its optimum through presolve and back", async (planted) => {
  const { problem } = permute(planted.problem, 1);
  for (const reduceFace of [true, false]) expectExactUndo(problem, reduce(problem, { reduceFace }));

  const reduced = reduce(problem);
  const solution = await solve(reduced.problem, backend, { tolerance: 1e-10 });
  const { objective, dimacs } = measure(problem, reduced.restore(solution), backend);
  const optimum = measure(planted.problem, planted.answer, backend).objective;
  expect(Math.abs(objective - optimum)).toBeLessThan(1e-5 * (1 + Math.abs(optimum)));
  if (planted.variant !== "no-interior") expect(worstError(dimacs)).toBeLessThan(1e-6);
});

/** Tiny problems with a few small integers in each matrix, on which the rules meet in every order. */
function sparseProblem(random) {
  const blocks = Array.from({ length: random.integer(1, 3) }, () => ({
    kind: random.uniform() < 0.7 ? "psd" : "diagonal",
    size: random.integer(1, 4),
  }));
  const vector = (n, density) =>
    Array.from({ length: n }, () => (random.uniform() < density ? random.integer(-2, 2) : 0));
  /** A sum of multiples of squares v v'. */
  const matrix = (density, factors) =>
    blocks.map(({ kind, size: n }) => {
      const terms = factors.map((factor) => [factor, vector(n, density)]);
      const entry = (i, j) => terms.reduce((sum, [factor, v]) => sum + factor * v[i] * v[j], 0);
      if (kind === "diagonal") return Float64Array.from({ length: n }, (_, i) => entry(i, i));
      return Float64Array.from({ length: n * n }, (_, index) => entry(index % n, Math.floor(index / n)));
    });
  const A = Array.from({ length: random.integer(0, 6) }, () => matrix(0.3, vector(2, 1)));
  const X = matrix(0.4, [1]);
  return { dense: { blocks, A, C: matrix(0.5, [1, 1]), b: Float64Array.from(A, (row) => inner(row, X)) }, X };
}

test("a feasible problem is never refuted, and its feasible point survives", async () => {
  const random = new Random(11);
  let faces = 0;
  for (let trial = 0; trial < 400; trial++) {
    const { dense, X } = sparseProblem(random);
    const problem = toSparse(dense);
    const reduced = reduce(problem);
    expectExactUndo(problem, reduced, trial);
    faces += Number(reduced.faceReduced);

    const solution = reduced.solution ?? (await solve(reduced.problem, backend));
    const { objective, dimacs } = measure(problem, reduced.restore(solution), backend);
    expect(dimacs[0]).toBeLessThan(1e-5);
    expect(objective).toBeLessThan(inner(dense.C, X) + 1e-3);
  }
  expect(faces).toBeGreaterThan(100);
});

test("with any right-hand side and cost, every refutation verifies", () => {
  const random = new Random(12);
  const kinds = new Set();
  for (let trial = 0; trial < 1500; trial++) {
    const { dense } = sparseProblem(random);
    const C = dense.C.map((block) => block.map((value) => -value));
    const problem = toSparse({ ...dense, C, b: dense.b.map(() => random.integer(-1, 1)) });
    const result = presolve(problem, backend);
    if (result.kind === "reduced") continue;
    expect(verifyCertificate(problem, result.certificate, backend).valid).toBe(true);
    kinds.add(result.certificate.kind);
  }
  expect([...kinds].sort()).toEqual(["dual_ray", "primal_ray", "reduction"]);
});
