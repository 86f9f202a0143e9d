import { isDeepStrictEqual } from "node:util";
import type { Backend } from "@sdproj/linalg";
import type { Problem, Solver } from "@sdproj/model";
import { analyze, type SolutionSet } from "@sdproj/projector";
import { createSolver } from "../jobs/solver.js";

/** Keeps the last problem's solution set, so that each further target pays only for the step inside it. */
export function createReusingSolver(backend: Backend): Solver {
  const solver = createSolver(backend);
  let last: { problem: Problem; set: SolutionSet } | undefined;
  return {
    solve: solver.solve,
    async project(problem, options = {}) {
      const { method = "auto", target, weights, only, lin: _, ...limits } = options;
      if (method !== "auto") return solver.project(problem, options);
      if (!last || !isDeepStrictEqual(last.problem, problem)) {
        last?.set.dispose();
        last = undefined;
        last = { problem, set: await analyze(problem, backend, { ...limits, only }) };
      }
      return last.set.project({ ...limits, target, weights, only });
    },
  };
}
