import { DEFAULT_TOLERANCE, type SolveOptions } from "../options.js";
import type { SolveResult } from "../result.js";
import { type Balance, balanceAt } from "./balance.js";
import { maxAbs } from "./numbers.js";
import type { Program, ProgramResult, ProgramSolveOptions } from "./program.js";
import { withoutRemoteBounds } from "./remote-bounds.js";
import { better, fellShort, remaining, totalCost } from "./second-run.js";
import { CompiledProgram } from "./standard-form.js";
import { largestError, verdict } from "./verdict.js";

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
  if (!relaxation) return bestBalance(program, options, measureDuals, attempt);
  const first = await bestBalance(relaxation.relaxed, options, measureDuals, attempt);
  const isBounded = first.status !== "dual_infeasible" && first.primal?.status !== "unattained";
  if (first.status === "primal_infeasible" || (isBounded && relaxation.holdsAt(first))) return first;
  const second = await bestBalance(program, remaining(options, first), measureDuals, attempt);
  return { ...second, ...totalCost(first, second) };
}

/** How lopsided a rotated cone is may show only in a first answer. */
async function bestBalance(
  program: Program,
  options: ProgramSolveOptions,
  measureDuals: boolean,
  attempt: Attempt,
): Promise<ProgramResult> {
  const run = (limits: ProgramSolveOptions, balance?: Balance): Promise<ProgramResult> =>
    bestForm((form) => new CompiledProgram(program, form, measureDuals, balance), limits, attempt);
  if (measureDuals) return run(options);
  const known = balanceAt(program);
  const first = await run(options, known);
  if (!fellShort(first)) return first;
  const found = balanceAt(program, first);
  return found.size > known.size ? better(first, await run(remaining(options, first), found)) : first;
}

/** A problem that is ill-conditioned in the smaller form is often easy in the other. */
async function bestForm(
  compile: (form: ProgramSolveOptions["form"]) => CompiledProgram,
  { form = "auto", ...options }: ProgramSolveOptions,
  attempt: Attempt,
): Promise<ProgramResult> {
  const compiled = compile(form);
  const first = await bestTolerance(compiled, options, attempt);
  const isAffordable = compiled.otherRows <= Math.max(AFFORDABLE_ROWS, compiled.problem.b.length);
  if (form !== "auto" || !isAffordable || !fellShort(first)) return first;
  const other = compile(compiled.form === "primal" ? "dual" : "primal");
  return better(first, await bestTolerance(other, remaining(options, first), attempt));
}

/**
 * Errors are relative to the size of the data, which shifts and slacks change. So a point that is optimal in
 * standard form may need a finer tolerance to be optimal on the program.
 */
async function bestTolerance(
  compiled: CompiledProgram,
  options: SolveOptions,
  attempt: Attempt,
): Promise<ProgramResult> {
  const { tolerance = DEFAULT_TOLERANCE } = options;
  const judge = ({ standard, result }: Awaited<ReturnType<Attempt>>, wasFiner: boolean): ProgramResult => ({
    ...result,
    ...verdict(compiled.program, compiled.form, standard, result, tolerance, wasFiner),
  });
  const run = await attempt(compiled, options);
  const first = judge(run, false);
  if (run.standard.status !== "optimal" || first.status === "optimal") return first;
  const needed = (maxAbs([run.standard.dimacs]) * tolerance) / largestError(first);
  const finer = {
    ...remaining(options, first),
    tolerance: Math.max(FINEST_TOLERANCE, needed / FINER_MARGIN),
  };
  return better(first, judge(await attempt(compiled, finer), true));
}
