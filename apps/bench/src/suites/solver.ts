import { solve } from "@sdproj/central-path";
import type { Backend } from "@sdproj/linalg";
import type { Solver } from "@sdproj/model";
import { project } from "@sdproj/projector";

export function solverOn(backend: Backend): Solver {
  return {
    solve: (problem, options) => solve(problem, backend, options),
    project: (problem, options) => project(problem, backend, options),
  };
}
