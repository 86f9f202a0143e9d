import type { Monitor } from "@sdproj/ipm";
import type { Status } from "@sdproj/model";
import type { Candidate } from "./candidate.js";

/** A way in which a feasible problem appears to lack a pair of optimal points with equal objectives. */
export type Pathology = "duality_gap" | "primal_unattained" | "dual_unattained";

export interface Verdict {
  readonly status: Status;
  readonly message: string;
  readonly pathology?: Pathology;
}

/** A point with errors up to this is a rough solution. Beyond it, the run has merely stalled. */
const ROUGH_SOLUTION = 1e-2;
/** On data of unit size, iterates get this large only by drifting or by running away. */
const SUSPICIOUS_SIZE = 1e5;
/** In tolerances. Where y is huge, rounding stalls the objectives about this far from their limits. */
const LEAST_GAP = 10;

export const SOLVED = "Solved to the tolerance.";

export const STOPS = {
  aborted: "The run was aborted.",
  time_limit: "The time limit was reached.",
  iteration_limit: "The iteration limit was reached.",
};

const PATHOLOGIES: Record<Pathology, string> = {
  duality_gap:
    "The problem appears to have a duality gap: neither side has a strictly feasible point, and nearly " +
    "feasible points give different optimal values, so small errors do not show that this one is right.",
  primal_unattained:
    "X appears to have no optimum: it grows without bound as the errors fall. Either the least value is " +
    "approached but never reached, or the constraints can be met only in the limit.",
  dual_unattained: "y may have no optimum: it grows without bound as the errors fall.",
};

/**
 * Whether small errors might mislead here, so that a second opinion is needed. Where that is `cheap`, a large
 * iterate or a reduced face is cause enough. A strictly feasible y settles the matter; a strictly feasible X rules out only a gap.
 */
export function isDoubtful(
  { evidence: { interior }, diverges, sizeX, sizeS, faceReduced }: Candidate,
  cheap: boolean,
): boolean {
  if (interior.dual) return false;
  if (interior.primal) return cheap && !diverges.primal && sizeX > SUSPICIOUS_SIZE;
  return (
    diverges.primal || diverges.dual || (cheap && (faceReduced || Math.max(sizeX, sizeS) > SUSPICIOUS_SIZE))
  );
}

function findPathology(candidate: Candidate, tolerance: number): Pathology | undefined {
  const { evidence, diverges, converged, faceReduced, error, objective } = candidate;
  const { interior, leastObjective, greatestDualObjective, primalValueAtLeast, dualValueAtMost } = evidence;
  // Nearly feasible points may break weak duality by the square root of their errors. Far more means a gap.
  const size = candidate.unit + Math.abs(objective);
  const overlaps = greatestDualObjective - leastObjective > Math.cbrt(tolerance) * size;
  const endsApart = primalValueAtLeast - dualValueAtMost > LEAST_GAP * tolerance * size;
  if (!interior.primal && !interior.dual && (overlaps || endsApart)) return "duality_gap";
  if (diverges.primal || candidate.remote) return "primal_unattained";
  return diverges.dual || (converged && faceReduced && error > tolerance) ? "dual_unattained" : undefined;
}

/** `unconfirmed` means that a limit has cut short the second opinion. */
export function judge(candidate: Candidate, { stopped, tolerance }: Monitor, unconfirmed: boolean): Verdict {
  const { error, converged } = candidate;
  const pathology = findPathology(candidate, tolerance);
  const verdict = (status: Status, words: string): Verdict => ({
    status,
    message: pathology ? `${words} ${PATHOLOGIES[pathology]}` : words,
    pathology,
  });
  const trusted = !unconfirmed && (pathology === undefined || pathology === "dual_unattained");
  if (error <= tolerance && trusted) return verdict("optimal", SOLVED);
  const best = `The best point found has errors of up to ${error.toExponential(1)}.`;
  if (stopped) return { status: stopped, message: `${STOPS[stopped]} ${best}` };
  if (error <= tolerance)
    return verdict("inaccurate", "The errors are small, but the point is not an optimum to rely on.");
  if (error <= ROUGH_SOLUTION || converged)
    return verdict("inaccurate", `The tolerance was not reached. ${best}`);
  return verdict("stalled", `The solver found neither a solution nor a proof that there is none. ${best}`);
}
