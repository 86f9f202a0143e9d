import { solve } from "@sdproj/central-path";
import type { Backend } from "@sdproj/linalg";
import type { Solver } from "@sdproj/model";

/** The projector loads on first use, so that `solve` starts without it. */
export function createSolver(backend: Backend): Solver {
  return {
    solve: (problem, options) => solve(problem, backend, options),
    project: async (problem, options) =>
      (await import("@sdproj/projector")).project(problem, backend, options),
  };
}
