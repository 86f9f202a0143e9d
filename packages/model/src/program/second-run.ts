import type { Progress } from "../options.js";
import type { ProgramResult, ProgramSolveOptions } from "./program.js";
import { largestError } from "./verdict.js";

/** Whether the run failed for numerical reasons. An optimum that is not attained is the same in any form. */
export function fellShort({ status, primal, dual }: ProgramResult): boolean {
  return (
    (status === "inaccurate" || status === "stalled") &&
    ![primal?.status, dual?.status].includes("unattained")
  );
}

/** Options that carry on the counts and the limits from where an earlier run ended. */
export function remaining<Options extends ProgramSolveOptions>(
  options: Options,
  { iterations, seconds }: ProgramResult,
): Options {
  const { maxIterations, timeLimit, onProgress } = options;
  return {
    ...options,
    maxIterations: maxIterations && Math.max(0, maxIterations - iterations),
    timeLimit: timeLimit && Math.max(0, timeLimit - seconds),
    onProgress:
      onProgress &&
      ((step: Progress) =>
        onProgress({ ...step, iteration: iterations + step.iteration, seconds: seconds + step.seconds })),
  };
}

/** The better of two results, where the first fell short. */
export function better(first: ProgramResult, second: ProgramResult): ProgramResult {
  const isSettled = second.status === "optimal" || second.certificate !== undefined;
  const isCloser = second.status === "inaccurate" && largestError(second) < largestError(first);
  return isSettled || isCloser ? second : first;
}

export function totalCost(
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

/** The options, with what these runs have left of the limits. */
export function remainingAfter<Options extends ProgramSolveOptions>(
  options: Options,
  runs: readonly Pick<ProgramResult, "seconds" | "iterations">[],
): Options {
  return runs.reduce((left, run) => remaining(left, run as ProgramResult), options);
}
