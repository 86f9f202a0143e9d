import type { ConicSolver, RangeResult } from "../conic/conic.js";
import { analyzeLowered, projectLowered, rangeLowered, solveLowered } from "../conic/solve-lowered.js";
import { InputError } from "../input-error.js";
import type { SolveOptions, Solver } from "../options.js";
import { validateOptions } from "../validate.js";
import { chooseEngine } from "./choose-engine.js";
import type {
  Program,
  ProgramProjectOptions,
  ProgramRangeOptions,
  ProgramResult,
  ProgramSolutionSet,
  ProgramSolveOptions,
} from "./program.js";
import { better, fellShort, remaining } from "./second-run.js";
import { projectInStandardForm, solveInStandardForm } from "./solve-standard.js";
import { validateForms, validatePoint, validateProgram, validateProgramWeights } from "./validate-program.js";

/** Some optimal solution of a program, with its duals. */
export async function solveProgram(
  program: Program,
  solver: Solver,
  options: ProgramSolveOptions = {},
): Promise<ProgramResult> {
  validateOptions(options);
  validateProgram(program);
  return onEngine(program, solver, options, solveLowered, solveInStandardForm);
}

/** The optimal solution nearest to the target, with distances in the program's own variables and duals. */
export async function projectProgram(
  program: Program,
  solver: Solver,
  options: ProgramProjectOptions = {},
): Promise<ProgramResult> {
  validateOptions(options as SolveOptions);
  validateProgram(program);
  validateGoal(program, options);
  return onEngine(program, solver, options, projectLowered, projectInStandardForm);
}

/** The optimal set, for many targets. Only the first pays for the solve. */
export async function analyzeProgram(
  program: Program,
  solver: Solver,
  options: ProgramSolveOptions = {},
): Promise<ProgramSolutionSet> {
  validateOptions(options);
  validateProgram(program);
  validateForms("priorities", options.priorities, program);
  const { tolerance, priorities, form } = options;
  const isKept = solver.conic?.analyze && chooseEngine(program, options) !== "standard";
  const project = isKept
    ? await analyzeLowered(program, requireConic(solver, "solution sets"), options)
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
  validateProgram(program);
  validateForms("priorities", options.priorities, program);
  validateForms("forms", options.forms, program);
  return rangeLowered(program, requireConic(solver, "ranges"), options);
}

function validateGoal(program: Program, { target = {}, weights = {} }: ProgramProjectOptions): void {
  validatePoint("target", program, target);
  validateProgramWeights(program, weights);
}

function requireConic({ conic }: Solver, what: string): ConicSolver {
  if (conic) return conic;
  throw new InputError(`${what} need a solver with a conic core, such as createSolver(backend) returns`);
}

async function onEngine<Options extends ProgramProjectOptions>(
  program: Program,
  solver: Solver,
  options: Options,
  onConic: (program: Program, solver: ConicSolver, options: Options) => Promise<ProgramResult>,
  onStandard: (program: Program, solver: Solver, options: Options) => Promise<ProgramResult>,
): Promise<ProgramResult> {
  validateForms("priorities", options.priorities, program);
  if (options.priorities?.length) requireConic(solver, "priorities");
  const engine = chooseEngine(program, options, onConic === projectLowered && options.only !== "primal");
  if (!solver.conic || engine === "standard") return onStandard(program, solver, options);
  const first = await onConic(program, solver.conic, options);
  if (engine === "conic" || !fellShort(first)) return first;
  return better(first, await onStandard(program, solver, remaining(options, first)));
}
