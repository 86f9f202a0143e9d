import { solve, solveConic } from "@sdproj/central-path";
import type { Backend } from "@sdproj/linalg";
import type { Solver } from "@sdproj/model";

/** The projector loads on first use, so that `solve` starts without it. */
export function createSolver(backend: Backend): Solver {
  const projector = () => import("@sdproj/projector");
  return {
    solve: (problem, options) => solve(problem, backend, options),
    project: async (problem, options) => (await projector()).project(problem, backend, options),
    conic: {
      solve: (problem, options) => solveConic(problem, backend, options),
      project: async (problem, options) => (await projector()).projectConic(problem, backend, options),
      range: async (problem, options) => (await projector()).rangeConic(problem, backend, options),
      analyze: async (problem, options) => (await projector()).analyzeConic(problem, backend, options),
    },
  };
}
