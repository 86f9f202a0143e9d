import type { Solver } from "../options.js";
import type { SolveResult } from "../result.js";
import { bestAttempt, type Unjudged } from "./attempts.js";
import { measureProgram } from "./check-program.js";
import { reducedCosts } from "./evaluate.js";
import type { Program, ProgramProjectOptions, ProgramResult, ProgramSolveOptions } from "./program.js";
import { sideReports } from "./side-reports.js";
import type { CompiledProgram } from "./standard-form.js";

/** Solves a valid program through the standard form. */
export function solveInStandardForm(
  program: Program,
  solver: Solver,
  options: ProgramSolveOptions,
): Promise<ProgramResult> {
  return bestAttempt(program, options, false, async (compiled, limits) => {
    const standard = await solver.solve(compiled.problem, limits);
    return { standard, result: restate(compiled, standard) };
  });
}

export function projectInStandardForm(
  program: Program,
  solver: Solver,
  options: ProgramProjectOptions,
): Promise<ProgramResult> {
  const { target = {}, weights = {}, only, ...rest } = options;
  return bestAttempt(program, rest, only !== "primal", async (compiled, limits) => {
    const goal = compiled.goal(target, weights);
    const side = only && compiled.orient("primal" as const, "dual" as const)[only === "primal" ? 0 : 1];
    const standard = await solver.project(compiled.problem, { ...limits, ...goal, only: side });
    const result = restate(compiled, standard);
    const sides = sideReports(compiled, standard, goal.weights, result, target, weights);
    return { standard, result: { ...result, ...sides } };
  });
}

function restate(compiled: CompiledProgram, standard: SolveResult): Unjudged {
  const { iterations, seconds, timings, backend, certificate } = standard;
  const point = compiled.recover(standard);
  return {
    ...point,
    ...measureProgram(compiled.program, point),
    reducedCosts: reducedCosts(compiled.program, point.duals, point.scalars),
    ...(certificate && { certificate: compiled.certificate(certificate) }),
    iterations,
    seconds,
    timings,
    backend,
  };
}
