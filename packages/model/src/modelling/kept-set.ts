import type {
  Program,
  ProgramProjectOptions,
  ProgramResult,
  ProgramSolutionSet,
} from "../program/program.js";
import { remaining, totalCost } from "../program/second-run.js";
import { analyzeProgram, projectProgram } from "../program/solve-program.js";
import { validateOptions } from "../validate.js";
import type { Contents } from "./contents.js";

interface Kept {
  readonly program: Program;
  readonly options: ProgramProjectOptions;
  readonly set: ProgramSolutionSet;
}

/** Each model's last optimal set. */
const sets = new WeakMap<object, Kept>();

/** As `projectProgram`, but while only the target changes the optimal set is found once. */
export async function projectOnKeptSet(
  { model, solver }: Contents,
  program: Program,
  options: ProgramProjectOptions,
): Promise<ProgramResult> {
  const { target, weights, only, form = "auto", method = "auto", lin, ...limits } = options;
  if (form !== "auto" || method !== "auto") return projectProgram(program, solver, options);
  const kept = sets.get(model);
  if (kept && isSame(kept, program, options)) return kept.set.project(options);
  // A set whose search was cut short is not worth keeping.
  if ((limits.timeLimit ?? limits.maxIterations ?? limits.signal) !== undefined)
    return projectProgram(program, solver, options);
  validateOptions(limits);
  const started = performance.now();
  let iterations = 0;
  const set = await analyzeProgram(program, solver, {
    ...limits,
    onProgress: (step) => {
      iterations = step.iteration;
      limits.onProgress?.(step);
    },
  });
  const seconds = (performance.now() - started) / 1000;
  const search = { iterations, seconds, timings: { analysis: seconds } } as unknown as ProgramResult;
  const result = await set.project(remaining(options, search));
  sets.set(model, { program, options, set });
  return { ...result, ...totalCost(search, result) };
}

/** A part of a program that has not changed is the very same object. */
function isSame(kept: Kept, program: Program, options: ProgramProjectOptions): boolean {
  const equal = <T>(
    a: readonly T[] = [],
    b: readonly T[] = [],
    test: (x: T, y: T) => boolean = Object.is,
  ): boolean => a.length === b.length && a.every((item, k) => test(item, b[k]));
  const old = kept.program;
  return (
    kept.options.tolerance === options.tolerance &&
    old.sense === program.sense &&
    old.objective === program.objective &&
    old.matrices.length === program.matrices.length &&
    equal(old.scalars, program.scalars) &&
    equal(old.constraints, program.constraints) &&
    equal(old.quadratic, program.quadratic, equal) &&
    equal(kept.options.priorities, options.priorities)
  );
}
