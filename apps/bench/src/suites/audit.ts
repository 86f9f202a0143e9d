import { measure, verifyCertificate, worstError } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { Problem, SolveResult } from "@sdproj/model";
import type { Goal } from "../suite.js";

/** What `optimal` promises of the DIMACS errors at the default tolerance. */
export const DIMACS_LIMIT = 1e-7;

export const TRUTHFUL: Goal = { claim: "the status is true of the point or certificate, checked afresh" };

export interface Audit {
  /** The largest DIMACS error. */
  readonly dimacs: number;
  /** With the sign that an SDPA file gives it. */
  readonly objective: number;
  readonly truthful: boolean;
}

/** Judges a result from its point or its certificate, trusting none of the numbers that it reports. */
export function audit(problem: Problem, result: SolveResult, backend: Backend): Audit {
  const { status, certificate } = result;
  const measured = measure(problem, result, backend);
  const dimacs = worstError(measured.dimacs);
  const proves = certificate?.kind === "primal_ray" ? "dual_infeasible" : "primal_infeasible";
  const truthful = status.endsWith("infeasible")
    ? certificate !== undefined && status === proves && verifyCertificate(problem, certificate, backend).valid
    : status !== "optimal" || dimacs <= DIMACS_LIMIT;
  return { dimacs, objective: -measured.objective, truthful };
}

/** |value - reference| / |reference|, or the plain difference from a reference of zero. */
export function deviation(value: number, reference: number): number {
  return Math.abs(value - reference) / (Math.abs(reference) || 1);
}
