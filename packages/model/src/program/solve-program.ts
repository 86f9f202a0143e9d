import { ValidProgram } from "../check/flatten.js";
import type { ConicSolver, RangeResult } from "../conic/conic.js";
import { analyzeLowered, projectLowered, rangeLowered, solveLowered } from "../conic/solve-lowered.js";
import { describeStatus } from "../describe-status.js";
import { InputError } from "../input-error.js";
import type { SolveOptions, Solver } from "../options.js";
import { validateOptions } from "../validate.js";
import { chooseEngine } from "./choose-engine.js";
import { maxAbs } from "./numbers.js";
import type {
  Program,
  ProgramProjectOptions,
  ProgramRangeOptions,
  ProgramResult,
  ProgramSolutionSet,
  ProgramSolveOptions,
} from "./program.js";
import { better, fellShort, remaining, totalCost } from "./second-run.js";
import { projectInStandardForm, solveInStandardForm } from "./solve-standard.js";
import { validateForms, validatePoint, validateProgramWeights } from "./validate-program.js";

/** A point with errors up to this is near enough to an optimum for what is said about it to count. */
const EXPLAINED = 1e-2;

/** Some optimal solution of a program, with its duals. */
export async function solveProgram(
  program: Program,
  solver: Solver,
  options: ProgramSolveOptions = {},
): Promise<ProgramResult> {
  validateOptions(options);
  const valid = new ValidProgram(program);
  requirePriorities(program, solver, options);
  const { conic } = solver;
  const engine = chooseEngine(program, options, "solve");
  if (!conic || engine === "standard") return solveInStandardForm(program, solver, options);
  if (engine === "standard first") {
    const first = await solveInStandardForm(program, solver, options);
    if (!fellShort(first)) return first;
    const { primal, steps, nearest, ...exact } = await projectLowered(program, conic, {
      ...remaining(options, first),
      only: "primal",
    });
    const isExact = exact.status === "optimal";
    return {
      ...(isExact ? { ...exact, message: describeStatus("optimal") } : first),
      ...totalCost(first, exact),
    };
  }
  const first = await solveLowered(program, conic, options, engine === "conic first", valid);
  if (engine === "conic" || !fellShort(first)) return first;
  return afterStandard(first, await solveInStandardForm(program, solver, remaining(options, first)));
}

/** The optimal solution nearest to the target, with distances in the program's own variables and duals. */
export async function projectProgram(
  program: Program,
  solver: Solver,
  options: ProgramProjectOptions = {},
): Promise<ProgramResult> {
  validateOptions(options as SolveOptions);
  const valid = new ValidProgram(program);
  validateGoal(program, options);
  requirePriorities(program, solver, options);
  const engine = chooseEngine(program, options, options.only === "primal" ? "project variables" : "project");
  if (!solver.conic || engine === "standard") return projectInStandardForm(program, solver, options);
  const first = await projectLowered(program, solver.conic, options, valid);
  if (engine === "conic" || !fellShort(first)) return first;
  return afterStandard(first, await projectInStandardForm(program, solver, remaining(options, first)));
}

/** The optimal set, for many targets. Only the first pays for the solve. */
export async function analyzeProgram(
  program: Program,
  solver: Solver,
  options: ProgramSolveOptions = {},
): Promise<ProgramSolutionSet> {
  validateOptions(options);
  const valid = new ValidProgram(program);
  validateForms("priorities", options.priorities, program);
  const { tolerance, priorities, form } = options;
  const isKept = solver.conic?.analyze && chooseEngine(program, options) !== "standard";
  const project = isKept
    ? await analyzeLowered(valid, requireConic(solver, "solution sets"), options)
    : undefined;
  return {
    async project(each = {}) {
      const merged = { tolerance, priorities, form, ...each };
      validateOptions(merged as SolveOptions);
      validateGoal(program, merged);
      const result = await project?.(merged);
      // A result that falls short gets the second tries that a single projection has.
      return result && !fellShort(result) ? result : projectProgram(program, solver, merged);
    },
  };
}

/** How far each form can move among the optimal solutions. */
export async function rangeProgram(
  program: Program,
  solver: Solver,
  options: ProgramRangeOptions = {},
): Promise<RangeResult> {
  validateOptions(options);
  const valid = new ValidProgram(program);
  validateForms("priorities", options.priorities, program);
  validateForms("forms", options.forms, program);
  return rangeLowered(valid, requireConic(solver, "ranges"), options);
}

function validateGoal(program: Program, { target = {}, weights = {} }: ProgramProjectOptions): void {
  validatePoint("target", program, target);
  validateProgramWeights(program, weights);
}

function requireConic({ conic }: Solver, what: string): ConicSolver {
  if (conic) return conic;
  throw new InputError(`${what} need a solver with a conic core, such as createSolver(backend) returns`);
}

function requirePriorities(program: Program, solver: Solver, { priorities }: ProgramSolveOptions): void {
  validateForms("priorities", priorities, program);
  if (priorities?.length) requireConic(solver, "priorities");
}

/** Where both fall short, the standard form can tell a missing optimum or a duality gap from lost digits. */
function afterStandard(first: ProgramResult, second: ProgramResult): ProgramResult {
  const isExplained =
    second.status === "inaccurate" && maxAbs([second.dimacs]) <= Math.max(EXPLAINED, maxAbs([first.dimacs]));
  return isExplained ? { ...second, ...totalCost(first, second) } : better(first, second);
}
