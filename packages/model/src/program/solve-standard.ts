import { flatDuals, flatValues } from "../check/flat-program.js";
import { ValidProgram } from "../check/flatten.js";
import { WorstRow } from "../check/row-error.js";
import type { Solver } from "../options.js";
import type { SolveResult } from "../result.js";
import { bestAttempt, type Unjudged } from "./attempts.js";
import { measureProgram } from "./check-program.js";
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
  const { target = {}, weights: given = {}, only, ...rest } = options;
  const hasAuxiliary = [program.scalars, program.matrices].some((list) =>
    list.some(({ auxiliary }) => auxiliary),
  );
  const own = (key: "scalars" | "matrices") =>
    program[key].map(({ auxiliary }, k) => (auxiliary ? 0 : (given[key]?.[k] ?? 1)));
  const weights = hasAuxiliary ? { ...given, scalars: own("scalars"), matrices: own("matrices") } : given;
  return bestAttempt(program, rest, only !== "primal", async (compiled, limits) => {
    const goal = compiled.goal(target, weights);
    const side = only && compiled.orient("primal" as const, "dual" as const)[only === "primal" ? 0 : 1];
    const standard = await solver.project(compiled.problem, { ...limits, ...goal, only: side });
    const result = restate(compiled, standard);
    const sides = sideReports(compiled, standard, goal.weights, result, target, weights);
    // The standard form cannot tell a move of the auxiliary variables alone from the user's own.
    if (hasLooseAuxiliary(program) && sides.primal?.dimension)
      sides.primal = { ...sides.primal, dimension: null };
    return { standard, result: { ...result, ...sides } };
  });
}

/** A lone auxiliary scalar with a cost is the exception: the optimal value ties it to the others. */
function hasLooseAuxiliary({ scalars, matrices, objective }: Program): boolean {
  const extra = scalars.flatMap(({ auxiliary }, k) => (auxiliary ? [k] : []));
  const isTied = extra.length === 1 && objective.scalars?.some(([k, cost]) => k === extra[0] && cost !== 0);
  return (extra.length > 0 && !isTied) || matrices.some(({ auxiliary }) => auxiliary);
}

function restate(compiled: CompiledProgram, standard: SolveResult): Unjudged {
  const { iterations, seconds, timings, backend, certificate } = standard;
  const point = compiled.recover(standard);
  const { program } = compiled;
  const valid = new ValidProgram(program);
  const worst = new WorstRow();
  return {
    ...point,
    ...measureProgram(valid, flatValues(program, point), flatDuals(program, valid.flat, point.duals), worst),
    ...{ rowError: worst.error, worstRow: worst.place },
    ...(certificate && { certificate: compiled.certificate(certificate) }),
    iterations,
    seconds,
    timings,
    backend,
  };
}
