import { solve } from "@sdproj/central-path";
import { verifyCertificate } from "@sdproj/ipm";
import { createProblem } from "@sdproj/model";
import { describe, expect, test } from "vitest";
import { analyze, project } from "../src/index.js";
import { at, backend, expectClose, expectOptimal } from "./helpers.js";

const M = 601;
const rows = Array.from({ length: M }, (_, k) => k);

/** x_k + x_(k+1) = 1 along a path of even length, so x alternates between some t and 1 - t. The costs are all 1. */
function path({ extraRows = [], extraB = [], C = [Array(M + 1).fill(1)] } = {}) {
  const A = [...rows.map((k) => [at([k, k, 1], [k + 1, k + 1, 1])]), ...extraRows];
  return createProblem({ blocks: [-(M + 1)], C, A, b: [...rows.map(() => 1), ...extraB] });
}

/** Holds the vectors, but no dense matrix of the rows. */
const small = { ...backend, capacity: 4 * M * M };

describe("a large sparse linear program", () => {
  test("is solved without a dense Schur matrix", async () => {
    const result = await solve(path(), small);
    expectOptimal(path(), result);
    expect(result.objective).toBeCloseTo((M + 1) / 2, 5);
  });

  test("is projected with its dimensions and ranks", async () => {
    const X = [Array.from({ length: M + 1 }, (_, i) => (i % 2 ? 0 : 0.4))];
    const result = await project(path(), small, { target: { X } });
    expectOptimal(path(), result);
    expect(result.steps).toEqual(["sparse-core"]);
    expect(result).toMatchObject({ primal: { dimension: 1, rank: M + 1 }, dual: { dimension: 0, rank: 0 } });
    expectClose(result.X, [X[0].map((_, i) => (i % 2 ? 0.3 : 0.7))], 1e-10);
    expectClose(
      result.y,
      rows.map((k) => 1 - (k % 2)),
      1e-10,
    );
  });

  test("knows its shape before any target", async () => {
    const set = await analyze(path({ C: [[2, ...Array(M).fill(1)]] }), small);
    set.dispose();
    expect(set).toMatchObject({ primal: { dimension: 0, rank: (M + 1) / 2 }, dual: { rank: (M + 1) / 2 } });
  });

  test.each([solve, project])("is proved infeasible by %o", async (solver) => {
    const problem = path({ extraRows: [[at([0, 0, 1], [M, M, 1])]], extraB: [2] });
    const result = await solver(problem, small);
    expect(result.status).toBe("primal_infeasible");
    expect(verifyCertificate(problem, result.certificate, backend).valid).toBe(true);
  });

  test.each([solve, project])("stops %o at the iteration limit", async (solver) => {
    expect(await solver(path(), small, { maxIterations: 1 })).toMatchObject({
      status: "iteration_limit",
      iterations: 1,
    });
  });
});
