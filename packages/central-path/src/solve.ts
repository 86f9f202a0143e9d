import { estimateMemory, Monitor, requireMemory } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import {
  type Problem,
  type SolveOptions,
  type SolveResult,
  validateOptions,
  validateProblem,
} from "@sdproj/model";
import { LinearProgram } from "./linear-program.js";
import { solveInParts } from "./solve-parts.js";
import type { Pathology } from "./verdict.js";

/** Enough for every start on a hard problem. A usual one takes 10 to 30. */
const DEFAULT_MAX_ITERATIONS = 500;
/** The block matrices that presolve, the answer and its check hold. */
const CHECK_MATRICES = 6;

export interface DiagnosedResult extends SolveResult {
  /** With `duality_gap` or `primal_unattained` the status is never `optimal`, however small the errors. */
  pathology?: Pathology;
}

/**
 * Finds an optimal point by following the central path. Where the optimum is not unique, it is one from the
 * middle of the solution set. Throws an InputError on bad input, or when the backend has too little memory.
 */
export async function solve(
  problem: Problem,
  backend: Backend,
  options: SolveOptions = {},
): Promise<SolveResult> {
  validateOptions(options);
  const monitor = new Monitor(options, DEFAULT_MAX_ITERATIONS);
  monitor.time("check", () => validateProblem(problem));
  const { pathology: _, ...result } = await solveWith(problem, backend, monitor);
  return result;
}

/** `solve` for a valid problem, as one phase of a longer run. */
export async function solveWith(
  problem: Problem,
  backend: Backend,
  monitor: Monitor,
): Promise<DiagnosedResult> {
  // Presolve may split the blocks, so only a problem that could not even be checked is refused before it.
  if (estimateMemory(problem, CHECK_MATRICES, LinearProgram.of(problem) ? 0 : 1) > backend.capacity)
    requireMemory(backend, estimateMemory(problem));
  const outcome = await solveInParts(problem, { backend, monitor });
  const { error: _, ...result } = outcome;
  const { iterations, seconds, timings } = monitor;
  return { ...result, iterations, seconds, timings: { ...timings }, backend: backend.name };
}
