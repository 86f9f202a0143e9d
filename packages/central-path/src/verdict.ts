import type { Monitor } from "@sdproj/ipm";
import type { Status } from "@sdproj/model";
import { blockNorm, type Candidate } from "./attempt.js";

/** A way in which a feasible problem appears to lack a pair of optimal points with equal objectives. */
export type Pathology = "duality_gap" | "primal_unattained" | "dual_unattained";

export interface Verdict {
  readonly candidate: Candidate;
  readonly status: Status;
  readonly message: string;
  readonly pathology?: Pathology;
}

/** A point with errors up to this is a rough solution. Beyond it, the run has merely stalled. */
const ROUGH_SOLUTION = 1e-2;
/** Two objectives agree when they differ by at most this many tolerances. */
const AGREEMENT = 10;
/** An X this much smaller than one that ran away, and as good, shows that there was no need to. */
const MUCH_SMALLER = 0.1;

const STOPS = {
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
  dual_unattained: "y appears to have no optimum: it grows without bound as the errors fall.",
};

/**
 * Whether small errors might mislead here. A strictly feasible point on either side rules out a duality gap,
 * and so do iterates that stay bounded.
 */
export function isDoubtful({ interior, diverges }: Candidate): boolean {
  return diverges.primal || (diverges.dual && !interior.dual && !interior.primal);
}

/** Judges a candidate, beside a second one from another start on the whole cone where one was sought. */
export function judge(first: Candidate, second: Candidate | undefined, monitor: Monitor): Verdict {
  const { stopped, tolerance } = monitor;
  const candidate = second && improves(second, first, tolerance) ? second : first;
  const { error, diverges } = candidate;
  // At a gap, an X that is all but feasible undercuts the optimum by far more than the square root of its error.
  const undercut =
    second !== undefined && shortfall(first.objective, second.leastFeasibleObjective) > Math.cbrt(tolerance);
  let pathology: Pathology | undefined;
  if (first.converged && !first.interior.dual && undercut) pathology = "duality_gap";
  else if (diverges.primal) pathology = "primal_unattained";
  else if (diverges.dual || (candidate.converged && candidate.faceReduced && error > tolerance))
    pathology = "dual_unattained";
  const verdict = (status: Status, words: string): Verdict => ({
    candidate,
    status,
    message: pathology ? `${words} ${PATHOLOGIES[pathology]}` : words,
    pathology,
  });

  const trusted = (pathology ?? "dual_unattained") === "dual_unattained" && !(stopped && isDoubtful(first));
  if (error <= tolerance && trusted) return verdict("optimal", "Solved to the tolerance.");
  const best = `The best point found has errors of up to ${error.toExponential(1)}.`;
  if (stopped) return verdict(stopped, `${STOPS[stopped]} ${best}`);
  if (error <= tolerance)
    return verdict("inaccurate", "The errors are small, but the point is not an optimum to rely on.");
  if (error <= ROUGH_SOLUTION || candidate.converged) {
    return verdict("inaccurate", `Rounding kept the errors above the tolerance. ${best}`);
  }
  return verdict("stalled", `The solver found neither a solution nor a proof that there is none. ${best}`);
}

/** How far `value` lies below `reference`, relatively. */
function shortfall(reference: number, value: number): number {
  return (reference - value) / (1 + Math.abs(reference));
}

function improves(second: Candidate, first: Candidate, tolerance: number): boolean {
  if (first.diverges.primal) {
    const smaller = blockNorm(second.point.X) < MUCH_SMALLER * blockNorm(first.point.X);
    return smaller && !second.diverges.primal && second.error <= Math.max(tolerance, first.error);
  }
  if (!first.converged) return second.error < first.error;
  // The X found on a face is right even where y is not, and small errors on the whole cone do not overrule it.
  return (
    first.error > tolerance &&
    second.error <= tolerance &&
    Math.abs(shortfall(first.objective, second.objective)) <= AGREEMENT * tolerance
  );
}
