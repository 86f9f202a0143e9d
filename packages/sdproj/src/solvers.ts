import * as centralPath from "@sdproj/central-path";
import type { Backend } from "@sdproj/linalg";
import type {
  ConicProblem,
  ConicProjectOptions,
  ConicResult,
  ConicSolveOptions,
  ConicSolver,
  Problem,
  Program,
  ProgramProjectOptions,
  ProgramRangeOptions,
  ProgramResult,
  ProgramSolutionSet,
  ProgramSolveOptions,
  ProjectOptions,
  ProjectResult,
  RangeResult,
  SolveOptions,
  SolveResult,
  Solver,
} from "@sdproj/model";
import * as model from "@sdproj/model";
import type { AnalyzeOptions, CorrelationOptions, CorrelationResult, SolutionSet } from "@sdproj/projector";
import * as projector from "@sdproj/projector";
import { type BackendOption, defaultBackend } from "./default-backend.js";
import { type FunctionName, requireOptions, withWarnings } from "./require-options.js";

/** Some optimal solution: the end of the central path. */
export function solve(problem: Problem, options?: SolveOptions & BackendOption): Promise<SolveResult> {
  return withBackend("solve", options, (backend, rest) => centralPath.solve(problem, backend, rest));
}

/** The optimal solution nearest to `options.target`, or without a target the one of least norm. */
export function project(problem: Problem, options?: ProjectOptions & BackendOption): Promise<ProjectResult> {
  return withBackend("project", options, (backend, rest) => projector.project(problem, backend, rest));
}

/** The solution set, found once so that many targets can be projected onto it. Dispose of it afterwards. */
export function analyze(problem: Problem, options?: AnalyzeOptions & BackendOption): Promise<SolutionSet> {
  return withBackend("analyze", options, async (backend, rest) => {
    const set = await projector.analyze(problem, backend, rest);
    return {
      ...set,
      project: (each) => withWarnings("a solution set's project", each, () => set.project(each)),
    };
  });
}

/** The correlation matrix nearest to the one with these rows. */
export function nearestCorrelation(
  matrix: readonly ArrayLike<number>[],
  options?: CorrelationOptions & BackendOption,
): Promise<CorrelationResult> {
  return withBackend("nearestCorrelation", options, (backend, rest) =>
    projector.nearestCorrelation(matrix, backend, rest),
  );
}

/** `solve` for a program in its author's own variables, as `readMps` and `readCbf` give it. */
export function solveProgram(
  program: Program,
  options?: ProgramSolveOptions & BackendOption,
): Promise<ProgramResult> {
  return withBackend("solveProgram", options, (backend, rest) =>
    model.solveProgram(program, createSolver(backend), rest),
  );
}

/** `project` for a program, with distances measured in its own variables. */
export function projectProgram(
  program: Program,
  options?: ProgramProjectOptions & BackendOption,
): Promise<ProgramResult> {
  return withBackend("projectProgram", options, (backend, rest) =>
    model.projectProgram(program, createSolver(backend), rest),
  );
}

/** A program's optimal set, found once so that many targets can be projected onto it. */
export function analyzeProgram(
  program: Program,
  options?: ProgramSolveOptions & BackendOption,
): Promise<ProgramSolutionSet> {
  return withBackend("analyzeProgram", options, async (backend, rest) => {
    const set = await model.analyzeProgram(program, createSolver(backend), rest);
    return { project: (each) => withWarnings("a solution set's project", each, () => set.project(each)) };
  });
}

/** How far each scalar variable, or each of `options.forms`, can move among a program's optimal solutions. */
export function rangeProgram(
  program: Program,
  options?: ProgramRangeOptions & BackendOption,
): Promise<RangeResult> {
  return withBackend("rangeProgram", options, (backend, rest) =>
    model.rangeProgram(program, createSolver(backend), rest),
  );
}

/** `solve` for a problem in sparse conic form. */
export function solveConic(
  problem: ConicProblem,
  options?: ConicSolveOptions & BackendOption,
): Promise<ConicResult> {
  return withBackend("solveConic", options, (backend, rest) =>
    createConicSolver(backend).solve(problem, rest),
  );
}

/** `project` for a problem in sparse conic form. */
export function projectConic(
  problem: ConicProblem,
  options?: ConicProjectOptions & BackendOption,
): Promise<ConicResult> {
  return withBackend("projectConic", options, (backend, rest) =>
    projector.projectConic(problem, backend, rest),
  );
}

/** The solvers on the default backend, which is loaded on first use. */
export const defaultSolver: Solver = {
  solve,
  project,
  conic: {
    solve: solveConic,
    project: projectConic,
    range: async (problem, options) => projector.rangeConic(problem, await defaultBackend(), options),
  },
};

/** The solvers on one backend, for a Model: `new Model(createSolver(backend))`. */
export function createSolver(backend: Backend): Solver {
  return {
    solve: (problem, options) => centralPath.solve(problem, backend, options),
    project: (problem, options) => projector.project(problem, backend, options),
    conic: createConicSolver(backend),
  };
}

function createConicSolver(backend: Backend): ConicSolver {
  return {
    solve: (problem, options) =>
      options?.priorities?.length
        ? projector.solveInTurn(problem, backend, options)
        : centralPath.solveConic(problem, backend, options),
    project: (problem, options) => projector.projectConic(problem, backend, options),
    range: (problem, options) => projector.rangeConic(problem, backend, options),
    analyze: (problem, options) => projector.analyzeConic(problem, backend, options),
  };
}

export async function withBackend<Options extends BackendOption, Result extends object>(
  name: FunctionName,
  options: Options | undefined,
  run: (backend: Backend, rest: Omit<Options, "backend">) => Promise<Result>,
): Promise<Result> {
  const { backend = await defaultBackend(), ...rest } = requireOptions(options);
  if (typeof backend?.arena !== "function") {
    throw new model.InputError("backend must be a backend object, such as createJsBackend() returns");
  }
  return withWarnings(name, options, () => run(backend, rest));
}
