import { estimateMemory, Monitor, measure, requireMemory, zeroMatrix } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import {
  type Problem,
  type SolveOptions,
  type SolveResult,
  validateOptions,
  validateProblem,
} from "@sdproj/model";
import { merge } from "./candidate.js";
import { affordsWide } from "./cost.js";
import { toConfirm, toSolve, toSolveOnce } from "./plans.js";
import type { Refutation } from "./rays.js";
import { search } from "./search.js";
import { isDoubtful, judge, type Pathology } from "./verdict.js";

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
  if (estimateMemory(problem, CHECK_MATRICES) > backend.capacity)
    requireMemory(backend, estimateMemory(problem));
  let best = await search(problem, backend, monitor, true, toSolve);
  if ("certificate" in best) return refuted(problem, backend, monitor, best);

  const curved = problem.blocks.some(({ kind }) => kind === "psd");
  const doubtful = curved && isDoubtful(best, affordsWide(problem));
  const spoiltByFace = best.faceReduced && !(best.error <= monitor.tolerance);
  if ((doubtful || spoiltByFace) && !monitor.stopped) {
    const second = await search(problem, backend, monitor, false, doubtful ? toConfirm : toSolveOnce);
    if (!("certificate" in second)) best = merge(best, second, monitor.tolerance);
    else if (!best.converged || best.diverges.primal || second.status === "dual_infeasible")
      return refuted(problem, backend, monitor, second);
  }

  const verdict = judge(best, monitor, doubtful && monitor.stopped !== undefined);
  const { point, objective, dualObjective, dimacs } = best;
  return { ...verdict, ...point, objective, dualObjective, dimacs, ...account(backend, monitor) };
}

/** The point of an infeasible problem is zero: the certificate is the answer. */
function refuted(problem: Problem, backend: Backend, monitor: Monitor, refutation: Refutation): SolveResult {
  const { status, message, certificate } = refutation;
  const { blocks, b } = problem;
  const point = { X: zeroMatrix(blocks), y: new Float64Array(b.length), S: zeroMatrix(blocks) };
  return {
    status,
    message,
    certificate,
    ...point,
    ...measure(problem, point, backend),
    ...account(backend, monitor),
  };
}

function account(
  backend: Backend,
  { iterations, seconds, timings }: Monitor,
): Pick<SolveResult, "iterations" | "seconds" | "timings" | "backend"> {
  return { iterations, seconds, timings: { ...timings }, backend: backend.name };
}
