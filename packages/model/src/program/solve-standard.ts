import { flatDuals, flatValues } from "../check/flat-program.js";
import { ValidProgram } from "../check/flatten.js";
import { WorstRow } from "../check/row-error.js";
import { DEFAULT_TOLERANCE, type SolveOptions, type Solver } from "../options.js";
import type { SolveResult } from "../result.js";
import { type Attempt, FINEST_TOLERANCE, type Plan } from "./attempt.js";
import { measureProgram } from "./check-program.js";
import { maxAbs } from "./numbers.js";
import type { Program, ProgramProjectOptions, ProgramResult, ProgramSolveOptions } from "./program.js";
import { sideReports } from "./side-reports.js";
import { CompiledProgram } from "./standard-form.js";
import { largestError, verdict } from "./verdict.js";

/** A finer run aims this far below what the first one's errors say is needed. */
const FINER_MARGIN = 10;
/** A form with up to this many rows takes seconds, so it is worth a try even if it is the larger one. */
const AFFORDABLE_ROWS = 1000;

type Unjudged = Omit<ProgramResult, "status" | "message">;

/** Solves a valid program once, through the standard form. */
export async function solveInStandardForm(
  program: Program,
  solver: Solver,
  options: ProgramSolveOptions,
  plan: Plan,
): Promise<Attempt> {
  const compiled = compile(program, plan, false);
  const standard = await solver.solve(compiled.problem, limitsOf(options, plan));
  return judge(compiled, standard, restate(compiled, standard), options, plan);
}

export async function projectInStandardForm(
  program: Program,
  solver: Solver,
  options: ProgramProjectOptions,
  plan: Plan,
): Promise<Attempt> {
  const { target = {}, weights: given = {}, only, ...rest } = options;
  const hasAuxiliary = [program.scalars, program.matrices].some((list) =>
    list.some(({ auxiliary }) => auxiliary),
  );
  const own = (key: "scalars" | "matrices") =>
    program[key].map(({ auxiliary }, k) => (auxiliary ? 0 : (given[key]?.[k] ?? 1)));
  const weights = hasAuxiliary ? { ...given, scalars: own("scalars"), matrices: own("matrices") } : given;
  const compiled = compile(program, plan, only !== "primal");
  const goal = compiled.goal(target, weights);
  const side = only && compiled.orient("primal" as const, "dual" as const)[only === "primal" ? 0 : 1];
  const standard = await solver.project(compiled.problem, { ...limitsOf(rest, plan), ...goal, only: side });
  const result = restate(compiled, standard);
  const sides = sideReports(compiled, standard, goal.weights, result, target, weights);
  // The standard form cannot tell a move of the auxiliary variables alone from the user's own.
  if (hasLooseAuxiliary(program) && sides.primal?.dimension)
    sides.primal = { ...sides.primal, dimension: null };
  const { steps } = standard;
  return judge(compiled, standard, { ...result, ...sides, ...(steps && { steps }) }, options, plan);
}

function compile(
  program: Program,
  { relaxation, form, balance }: Plan,
  measureDuals: boolean,
): CompiledProgram {
  return new CompiledProgram(relaxation?.relaxed ?? program, form, measureDuals, balance);
}

function limitsOf({ form: _, ...limits }: ProgramSolveOptions, { tolerance }: Plan): SolveOptions {
  return tolerance ? { ...limits, tolerance } : limits;
}

function judge(
  { program, form, problem, otherRows }: CompiledProgram,
  standard: SolveResult,
  unjudged: Unjudged,
  { tolerance = DEFAULT_TOLERANCE }: ProgramSolveOptions,
  plan: Plan,
): Attempt {
  const result = {
    ...unjudged,
    ...verdict(program, form, standard, unjudged, tolerance, Boolean(plan.tolerance)),
  };
  // Errors are relative to the size of the data, which shifts and slacks change.
  const needed = (maxAbs([standard.dimacs]) * tolerance) / largestError(result);
  const isAffordable = otherRows <= Math.max(AFFORDABLE_ROWS, problem.b.length);
  return {
    result,
    finerTolerance:
      standard.status === "optimal" ? Math.max(FINEST_TOLERANCE, needed / FINER_MARGIN) : undefined,
    otherForm: isAffordable ? (form === "primal" ? "dual" : "primal") : undefined,
  };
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
