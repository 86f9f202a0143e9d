import { DEFAULT_TOLERANCE, type SolveOptions } from "../options.js";
import type { SolveResult } from "../result.js";
import type { Program, ProgramResult, ProgramSolveOptions } from "./program.js";
import { withoutRemoteBounds } from "./remote-bounds.js";
import { CompiledProgram } from "./standard-form.js";
import { excess, verdict } from "./verdict.js";

/** A finer run aims this far below what the first one's errors say is needed. */
const FINER_MARGIN = 10;
/** No run in double precision gets below this. */
const FINEST_TOLERANCE = 1e-14;
/** A form with up to this many rows takes seconds, so it is worth a try even if it is the larger one. */
const AFFORDABLE_ROWS = 1000;

export type Unjudged = Omit<ProgramResult, "status" | "message">;

type Attempt = (
  compiled: CompiledProgram,
  limits: SolveOptions,
) => Promise<{ standard: SolveResult; result: Unjudged }>;

/** Runs the solver on a valid program: without its remote bounds first, and with them if they turn out to matter. */
export async function bestAttempt(
  program: Program,
  options: ProgramSolveOptions,
  measureDuals: boolean,
  attempt: Attempt,
): Promise<ProgramResult> {
  const relaxation = withoutRemoteBounds(program);
  if (!relaxation) return bestForm(program, options, measureDuals, attempt);
  const first = await bestForm(relaxation.relaxed, options, measureDuals, attempt);
  const isBounded = first.status !== "dual_infeasible" && first.primal?.status !== "unattained";
  if (first.status === "primal_infeasible" || (isBounded && relaxation.holdsAt(first))) return first;
  const second = await bestForm(program, remaining(options, first), measureDuals, attempt);
  return { ...second, ...totalCost(first, second) };
}

/**
 * Runs the solver, and again where that may help. Errors are relative to the size of the data,
 * which shifts and slacks change, so a point that is optimal in standard form may need a finer tolerance to be
 * optimal on the program. And a problem that is ill-conditioned in one form is often easy in the other.
 */
async function bestForm(
  program: Program,
  { form = "auto", ...options }: ProgramSolveOptions,
  measureDuals: boolean,
  attempt: Attempt,
): Promise<ProgramResult> {
  const { tolerance = DEFAULT_TOLERANCE } = options;
  const run = async (
    compiled: CompiledProgram,
    limits: SolveOptions,
  ): Promise<[ProgramResult, SolveResult]> => {
    const { standard, result } = await attempt(compiled, limits);
    const wasFiner = (limits.tolerance ?? tolerance) < tolerance;
    return [
      { ...result, ...verdict(program, compiled.form, standard, result, tolerance, wasFiner) },
      standard,
    ];
  };
  const compiled = new CompiledProgram(program, form, measureDuals);
  let [best, standard] = await run(compiled, options);

  if (best.status === "inaccurate" && standard.status === "optimal") {
    const needed = Math.max(...standard.dimacs.map(Math.abs)) / excess(best, tolerance);
    const finer = Math.max(FINEST_TOLERANCE, needed / FINER_MARGIN);
    const [next] = await run(compiled, { ...remaining(options, best), tolerance: finer });
    best = better(best, next, tolerance);
  }
  const isAffordable = compiled.otherRows <= Math.max(AFFORDABLE_ROWS, compiled.problem.b.length);
  if (form === "auto" && isAffordable && fellShort(best)) {
    const other = new CompiledProgram(program, compiled.form === "primal" ? "dual" : "primal", measureDuals);
    const [next] = await run(other, remaining(options, best));
    best = better(best, next, tolerance);
  }
  return best;
}

/** Whether the run failed for numerical reasons. An optimum that is not attained is the same in any form. */
function fellShort({ status, primal, dual }: ProgramResult): boolean {
  return (
    (status === "inaccurate" || status === "stalled") &&
    ![primal?.status, dual?.status].includes("unattained")
  );
}

/** Options that carry on the counts and the limits from where an earlier run ended. */
function remaining(
  options: ProgramSolveOptions,
  { iterations, seconds }: ProgramResult,
): ProgramSolveOptions {
  const { maxIterations, timeLimit, onProgress } = options;
  return {
    ...options,
    maxIterations: maxIterations && Math.max(0, maxIterations - iterations),
    timeLimit: timeLimit && Math.max(0, timeLimit - seconds),
    onProgress:
      onProgress &&
      ((step) =>
        onProgress({ ...step, iteration: iterations + step.iteration, seconds: seconds + step.seconds })),
  };
}

/** The better of two results, with the cost of both. */
function better(first: ProgramResult, second: ProgramResult, tolerance: number): ProgramResult {
  const isSettled = second.status === "optimal" || second.certificate !== undefined;
  const isCloser = second.status === "inaccurate" && excess(second, tolerance) < excess(first, tolerance);
  return { ...(isSettled || isCloser ? second : first), ...totalCost(first, second) };
}

function totalCost(
  first: ProgramResult,
  second: ProgramResult,
): Pick<ProgramResult, "iterations" | "seconds" | "timings"> {
  const timings = { ...first.timings };
  for (const [phase, seconds] of Object.entries(second.timings))
    timings[phase] = (timings[phase] ?? 0) + seconds;
  return {
    iterations: first.iterations + second.iterations,
    seconds: first.seconds + second.seconds,
    timings,
  };
}
