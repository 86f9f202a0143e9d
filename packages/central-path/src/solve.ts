import { estimateMemory, Monitor, measure, requireMemory, zeroMatrix } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import {
  type Problem,
  type SolveOptions,
  type SolveResult,
  validateOptions,
  validateProblem,
} from "@sdproj/model";
import type { Refutation } from "./rays.js";
import { STARTS, search } from "./search.js";
import { isDoubtful, judge, type Pathology } from "./verdict.js";

/** Enough for every start on a hard problem. A usual one takes 10 to 30. */
const DEFAULT_MAX_ITERATIONS = 500;
/** For a second opinion: its ratio of X to S is far from the first start's, and so is any bias from that. */
const SECOND_STARTS = [{ X: 100, S: 1 }];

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
  requireMemory(backend, estimateMemory(problem));
  const first = await search(problem, backend, monitor, true, STARTS);
  if ("certificate" in first) return refuted(problem, backend, monitor, first);

  const spoiltByFace = first.faceReduced && !(first.error <= monitor.tolerance);
  const wanted = !monitor.stopped && (spoiltByFace || isDoubtful(first));
  const starts = isDoubtful(first) ? SECOND_STARTS : STARTS.slice(0, 1);
  const second = wanted ? await search(problem, backend, monitor, false, starts) : undefined;
  if (second && "certificate" in second) {
    if (!first.converged || first.diverges.primal) return refuted(problem, backend, monitor, second);
  }

  const { candidate, ...verdict } = judge(first, second && "point" in second ? second : undefined, monitor);
  const { point, objective, dualObjective, dimacs } = candidate;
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
