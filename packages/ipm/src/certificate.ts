import type { Backend } from "@sdproj/linalg";
import { type Certificate, certificateFault, DEFAULT_TOLERANCE, type Problem } from "@sdproj/model";

export interface ReductionVerdict {
  readonly valid: boolean;
  readonly message: string;
}

const CLAIMS = {
  dual_ray: "b'y > 0 and -A*(y) is semidefinite, so no X is feasible",
  primal_ray: "X is semidefinite with A(X) = 0 and <C,X> < 0, so no y is feasible",
  reduction: "the steps prove that no X is feasible",
};

/**
 * Checks a proof of infeasibility on the problem as it was given. Each of its equations must hold to the tolerance,
 * relative to its own terms. Its scale does not matter.
 */
export function verifyCertificate(
  problem: Problem,
  certificate: Certificate,
  _backend: Backend,
  tolerance = DEFAULT_TOLERANCE,
): ReductionVerdict {
  const fault = certificateFault(problem, certificate, tolerance);
  return { valid: fault === undefined, message: fault ?? CLAIMS[certificate.kind] };
}
