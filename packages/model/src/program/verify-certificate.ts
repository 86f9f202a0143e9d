import { concatenate, flatValues } from "../check/flat-program.js";
import { flatten } from "../check/flatten.js";
import { InfeasibilityProof } from "../check/infeasibility.js";
import { requireList, requireObject } from "../checks.js";
import { DEFAULT_TOLERANCE } from "../options.js";
import { requireChoice } from "../validate.js";
import type { Program, ProgramCertificate, ProgramDuals, ProgramValues } from "./program.js";
import { validatePoint } from "./validate-program.js";

/**
 * Checks, on the program's own data, that a certificate proves what it claims. Each of its equations has to hold to
 * the tolerance relative to its own terms, so the verdict does not depend on the units of any row or variable.
 */
export function verifyProgramCertificate(
  program: Program,
  certificate: ProgramCertificate,
  tolerance = DEFAULT_TOLERANCE,
): { valid: boolean; message: string } {
  const flat = flatten(program);
  requireObject("the certificate", certificate);
  const { kind } = certificate;
  requireChoice("the certificate's kind", kind ?? "", [
    "dual_ray",
    "primal_ray",
    "reduction",
    "primal_reduction",
  ]);
  if (kind === "reduction" || kind === "primal_reduction")
    requireList("the certificate's steps", certificate.steps);
  const usesDuals = kind === "dual_ray" || kind === "reduction";
  const steps = usesDuals
    ? (kind === "dual_ray" ? [certificate.duals] : certificate.steps).map((step) => dualStep(program, step))
    : (kind === "primal_ray" ? [certificate] : certificate.steps).map((step) => primalStep(program, step));
  const fault = new InfeasibilityProof(flat, usesDuals).findFault(steps, tolerance);
  const claim = usesDuals ? "no point satisfies the constraints" : "no duals are feasible";
  if (fault) return { valid: false, message: `The certificate does not prove that ${claim}: ${fault}.` };
  const side = program.sense === "maximize" ? "above" : "below";
  const meaning = kind === "primal_ray" ? `: if any point is, the objective is unbounded ${side}` : "";
  return { valid: true, message: `The certificate proves that ${claim}${meaning}.` };
}

function dualStep(program: Program, duals: ProgramDuals): Float64Array {
  validatePoint("the certificate", program, { duals: duals ?? [] });
  return concatenate(duals);
}

function primalStep(program: Program, direction: ProgramValues): Float64Array {
  requireObject("a step of the certificate", direction);
  validatePoint("the certificate", program, direction);
  return flatValues(program, direction);
}
