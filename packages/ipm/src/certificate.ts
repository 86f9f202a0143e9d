import type { Backend } from "@sdproj/linalg";
import {
  type BlockMatrix,
  blockLength,
  type Certificate,
  DEFAULT_TOLERANCE,
  type Problem,
} from "@sdproj/model";
import { coneViolation, constraintsAt, objectiveAt } from "./block-matrix.js";
import { rowNorms } from "./presolve/entries.js";
import { type ReductionVerdict, verifyReduction } from "./presolve/verify-reduction.js";
import { maxAbs, norm } from "./vector.js";

/** An objective this small beside the terms that were summed to give it counts as zero. */
const ROUNDING = 1e-12;

const invalid = (message: string): ReductionVerdict => ({ valid: false, message });

/**
 * Checks a proof of infeasibility on the problem as it was given. A ray need not be exact: it must show that
 * any feasible point would be 1 / tolerance times as large as the data suggest. Its scale does not matter.
 */
export function verifyCertificate(
  problem: Problem,
  certificate: Certificate,
  backend: Backend,
  tolerance = DEFAULT_TOLERANCE,
): ReductionVerdict {
  if (certificate.kind === "reduction")
    return verifyReduction(problem, certificate.steps, backend, tolerance);
  if (certificate.kind === "primal_ray") return verifyPrimalRay(problem, certificate.X, backend, tolerance);
  const { y } = certificate;
  if (y.length !== problem.b.length) return invalid("y needs one entry for each constraint");
  const step = { rows: Array.from(y.keys()), multipliers: Array.from(y) };
  return verifyReduction(problem, [step], backend, tolerance).valid
    ? { valid: true, message: "b'y > 0 and -A*(y) is semidefinite, so no X is feasible" }
    : invalid("y is not a ray with b'y > 0 and -A*(y) semidefinite");
}

/** A feasible (y, S) would give <C,X> = y'A(X) + <S,X>, and neither term can be negative enough. */
function verifyPrimalRay(
  problem: Problem,
  X: BlockMatrix,
  backend: Backend,
  tolerance: number,
): ReductionVerdict {
  const { blocks, C } = problem;
  if (X.length !== blocks.length || blocks.some((block, index) => X[index].length !== blockLength(block))) {
    return invalid("X does not have the problem's blocks");
  }
  const fall = -objectiveAt(problem, X);
  const terms = objectiveAt(
    { ...problem, C: { ...C, value: C.value.map(Math.abs) } },
    X.map((block) => block.map(Math.abs)),
  );
  if (!(fall > ROUNDING * terms)) return invalid("<C,X> is not negative");
  const allowed = (tolerance * fall) / maxAbs(C.value);
  const sizes = rowNorms(problem.A, problem.b.length);
  const residual = constraintsAt(problem, X).map((value, k) => (sizes[k] > 0 ? value / sizes[k] : 0));
  if (!(norm(residual) <= allowed)) return invalid("A(X) is not zero");
  if (!(coneViolation(blocks, X, backend) <= allowed)) return invalid("X is not semidefinite");
  return { valid: true, message: "X is semidefinite with A(X) = 0 and <C,X> < 0, so no y is feasible" };
}
