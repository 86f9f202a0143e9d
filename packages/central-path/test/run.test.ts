import { BlockSpace, SparseMap, scatter } from "@sdproj/ipm";
import { createProblem } from "@sdproj/model";
import { expect, test } from "vitest";
import { CentralPathRun } from "../src/index.js";
import { backend, cycleTheta, entries } from "./problems.js";

function runTo(gap, problem, options = {}) {
  const space = new BlockSpace(problem.blocks, backend, backend.arena());
  const C = space.zeros();
  scatter(space, C, problem.C);
  const run = new CentralPathRun(new SparseMap(space, problem), C, problem.b, options);
  for (let count = 0; run.measures.gap > gap; count++) expect(count < 40 && run.step()).toBe(true);
  return run;
}

test("can be stopped part of the way, with residuals no larger than the gap", () => {
  const { measures, interior } = runTo(1e-5, cycleTheta(9));
  expect(Math.max(measures.primalInfeasibility, measures.dualInfeasibility)).toBeLessThan(1e-5);
  expect(interior.dual).toBe(true);
});

test("starts from a feasible multiple of the identity only when asked", () => {
  const start = (feasible) => runTo(Infinity, cycleTheta(9), { start: { X: 1, S: 1, feasible } });
  expect(start(true).measures.primalInfeasibility).toBeLessThan(1e-15);
  expect([start(true).interior.primal, start(false).interior.primal]).toEqual([true, false]);
});

test("stays bounded, and claims no interior, where neither side has one", () => {
  // X_11 = 0 leaves y_1 free, and X_22 is free at no cost.
  const problem = createProblem({
    blocks: [3],
    C: entries([0, 0, 1]),
    A: [[[1, 0, 0]], [[0, 1, 0]]],
    b: [1, 0],
  });
  const { measures, interior } = runTo(1e-9, problem);
  expect(interior).toEqual({ primal: false, dual: false });
  expect(Math.max(measures.normX, measures.normS)).toBeLessThan(1e4);
});
