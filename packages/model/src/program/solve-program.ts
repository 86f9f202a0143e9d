import { ValidProgram } from "../check/flatten.js";
import type { ConicSolver, RangeResult } from "../conic/conic.js";
import { analyzeLowered, projectLowered, rangeLowered, solveLowered } from "../conic/solve-lowered.js";
import { InputError } from "../input-error.js";
import type { SolveOptions, Solver } from "../options.js";
import { validateOptions } from "../validate.js";
import { chooseEngine } from "./choose-engine.js";
import { type Job, runWithFallbacks } from "./fallbacks.js";
import type {
  Program,
  ProgramProjectOptions,
  ProgramRangeOptions,
  ProgramResult,
  ProgramSolutionSet,
  ProgramSolveOptions,
} from "./program.js";
import { projectInStandardForm, solveInStandardForm } from "./solve-standard.js";
import { validateForms, validatePoint, validateProgramWeights } from "./validate-program.js";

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
  const engine = conic ? chooseEngine(program, options, "solve") : "standard";
  return runWithFallbacks({
    program,
    options,
    engine,
    task: "solve",
    run: (plan, limits) =>
      conic && plan.engine === "conic"
        ? solveLowered(valid, conic, limits, plan, engine === "conic first")
        : solveInStandardForm(program, solver, limits, plan),
  });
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
  return runWithFallbacks(projection(valid, solver, options));
}

function projection(valid: ValidProgram, solver: Solver, options: ProgramProjectOptions): Job {
  const { program } = valid;
  const { conic } = solver;
  const task = options.only === "primal" ? "project variables" : "project";
  return {
    program,
    options,
    engine: conic ? chooseEngine(program, options, task) : "standard",
    task,
    run: async (plan, limits) =>
      conic && plan.engine === "conic"
        ? { result: await projectLowered(program, conic, limits, plan.balance, valid) }
        : projectInStandardForm(program, solver, limits, plan),
  };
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
      const job = projection(valid, solver, merged);
      if (!project || job.engine === "standard") return projectProgram(program, solver, merged);
      return runWithFallbacks(job, { result: await project(merged) });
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
