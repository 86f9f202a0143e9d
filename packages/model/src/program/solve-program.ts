import { DEFAULT_TOLERANCE, type SolveOptions, type Solver } from "../options.js";
import type { SolveResult } from "../result.js";
import { validateOptions } from "../validate.js";
import { measureProgram } from "./check-program.js";
import { reducedCosts } from "./evaluate.js";
import type { Program, ProgramProjectOptions, ProgramResult, ProgramSolveOptions } from "./program.js";
import { sideReports } from "./side-reports.js";
import { CompiledProgram } from "./standard-form.js";
import { validatePoint, validateProgram, validateProgramWeights } from "./validate-program.js";
import { excess, verdict } from "./verdict.js";

/** A second run aims this far below what the first one's errors say is needed. */
const RETRY_MARGIN = 10;
/** No run in double precision gets below this. */
const FINEST_TOLERANCE = 1e-14;

type Unjudged = Omit<ProgramResult, "status" | "message">;
type Attempt = (options: SolveOptions) => Promise<{ standard: SolveResult; result: Unjudged }>;

/** Some optimal solution of a program, with its duals. */
export async function solveProgram(
  program: Program,
  solver: Solver,
  options: ProgramSolveOptions = {},
): Promise<ProgramResult> {
  validateOptions(options);
  validateProgram(program);
  const { form, ...rest } = options;
  const compiled = new CompiledProgram(program, form, false);
  return untilAccurate(compiled, rest, async (limits) => {
    const standard = await solver.solve(compiled.problem, limits);
    return { standard, result: restate(compiled, standard) };
  });
}

/** The optimal solution nearest to the target, with distances in the program's own variables and duals. */
export async function projectProgram(
  program: Program,
  solver: Solver,
  options: ProgramProjectOptions = {},
): Promise<ProgramResult> {
  validateOptions(options as SolveOptions);
  validateProgram(program);
  const { form, target = {}, weights = {}, only, ...rest } = options;
  validatePoint("target", program, target);
  validateProgramWeights(program, weights);
  const compiled = new CompiledProgram(program, form, only !== "primal");
  const goal = compiled.goal(target, weights);
  const side = only && compiled.orient("primal" as const, "dual" as const)[only === "primal" ? 0 : 1];
  return untilAccurate(compiled, rest, async (limits) => {
    const standard = await solver.project(compiled.problem, { ...limits, ...goal, only: side });
    const point = restate(compiled, standard);
    const sides = sideReports(compiled, standard, goal.weights, point, target, weights);
    return { standard, result: { ...point, ...sides } };
  });
}

function restate(compiled: CompiledProgram, standard: SolveResult): Unjudged {
  const { iterations, seconds, timings, backend, certificate } = standard;
  const point = compiled.recover(standard);
  return {
    ...point,
    ...measureProgram(compiled.program, point),
    reducedCosts: reducedCosts(compiled.program, point.duals),
    ...(certificate && { certificate: compiled.certificate(certificate) }),
    iterations,
    seconds,
    timings,
    backend,
  };
}

/**
 * Errors are relative to the size of the data, which shifts and slacks change. So a point can be optimal in
 * standard form and still miss the tolerance on the program. One more run, with a finer tolerance, mends that.
 */
async function untilAccurate(
  { program, form }: CompiledProgram,
  options: SolveOptions,
  attempt: Attempt,
): Promise<ProgramResult> {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations, timeLimit, onProgress } = options;
  const run = async (limits: SolveOptions): Promise<[ProgramResult, SolveResult]> => {
    const { standard, result } = await attempt(limits);
    return [
      { ...result, ...verdict(program, form, standard, result, tolerance, limits !== options) },
      standard,
    ];
  };
  const [first, standard] = await run(options);
  if (standard.status !== "optimal" || first.status === "optimal") return first;
  const reached = Math.max(...standard.dimacs.map(Math.abs));
  const [second] = await run({
    ...options,
    tolerance: Math.max(FINEST_TOLERANCE, reached / (RETRY_MARGIN * excess(first, tolerance))),
    maxIterations: maxIterations && Math.max(0, maxIterations - first.iterations),
    timeLimit: timeLimit && Math.max(0, timeLimit - first.seconds),
    onProgress:
      onProgress &&
      ((step) =>
        onProgress({
          ...step,
          iteration: first.iterations + step.iteration,
          seconds: first.seconds + step.seconds,
        })),
  });
  const timings = { ...first.timings };
  for (const [phase, seconds] of Object.entries(second.timings))
    timings[phase] = (timings[phase] ?? 0) + seconds;
  const isBetter = !second.certificate && excess(second, tolerance) < excess(first, tolerance);
  return {
    ...(isBetter ? second : first),
    iterations: first.iterations + second.iterations,
    seconds: first.seconds + second.seconds,
    timings,
  };
}
