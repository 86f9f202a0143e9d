import { solve, solveConic } from "@sdproj/central-path";
import type { Backend } from "@sdproj/linalg";
import type { Solver } from "@sdproj/model";
import { analyzeConic, project, projectConic, rangeConic } from "@sdproj/projector";

export function createSolver(backend: Backend): Solver {
  return {
    solve: (problem, options) => solve(problem, backend, options),
    project: (problem, options) => project(problem, backend, options),
    conic: {
      solve: (problem, options) => solveConic(problem, backend, options),
      project: (problem, options) => projectConic(problem, backend, options),
      range: (problem, options) => rangeConic(problem, backend, options),
      analyze: (problem, options) => analyzeConic(problem, backend, options),
    },
  };
}
