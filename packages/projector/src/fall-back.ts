import type { DiagnosedResult } from "@sdproj/central-path";
import { assess, maxAbs } from "@sdproj/ipm";
import type { ProjectResult } from "@sdproj/model";
import { countedNorm, flatten, relativeError, SIDES, sideOf } from "./aim.js";
import type { Job } from "./job.js";
import {
  type Findings,
  isAccurate,
  isSolved,
  type MeasuredPoint,
  measured,
  type Opinion,
  report,
} from "./report.js";
import { noteSteps } from "./steps.js";

/** The shares of the baseline's y that are tried. One y may err in the gap and the other in the cone. */
const BLENDS = [1, 0.75, 0.5, 0.25];

/**
 * For a projection that is in doubt. The baseline solver says what is wrong with the problem, if anything is,
 * and its point, or its y alone, is returned when that makes the better optimum.
 */
export function fallBack(job: Job, solved: DiagnosedResult, own?: Opinion): ProjectResult {
  const baseline = { ...solved, ...assess(job.problem, solved, job.backend, job.monitor.tolerance) };
  noteSteps(job.monitor, "plain-solve");
  if (baseline.certificate) return report(job, { point: baseline, findings: {} }, baseline);
  const { point, findings } = own
    ? better(job, baseline, borrowDual(job, baseline, own))
    : { point: baseline, findings: {} as Findings };
  if (point !== own?.point)
    noteSteps(job.monitor, point === baseline ? "plain-solve-point" : "plain-solve-dual");
  const judged = { ...findings };
  for (const side of SIDES) {
    const known =
      isAccurate(job, own?.findings[side]) || (side === "dual" && maxAbs(job.problem.C.value) === 0);
    if (baseline.pathology === `${side}_unattained` && !known) judged[side] = { unattained: true };
  }
  const misleading = baseline.pathology === "duality_gap" || judged.primal?.unattained;
  const failed = baseline.status !== "optimal" && (misleading || !isSolved(job, point));
  // The baseline's words give the errors of its own point.
  const failure = point === baseline || misleading ? baseline : { status: baseline.status };
  const { stopped } = job.monitor;
  return report(
    job,
    { point, findings: judged },
    stopped ? { status: stopped } : failed ? failure : undefined,
  );
}

function worst({ point }: Pick<Opinion, "point">): number {
  return point.error;
}

/** A y that is no projection serves only to prove X optimal, so any y that does so better will do. */
function borrowDual(job: Job, baseline: DiagnosedResult, own: Opinion): Opinion {
  if (isSolved(job, own.point) || isAccurate(job, own.findings.dual)) return own;
  const X = flatten(own.point.X);
  const findings = { ...own.findings, dual: { ...own.findings.dual, errorEstimate: null } };
  return BLENDS.reduce((best, share) => {
    const y = own.point.y.map((value, k) => (1 - share) * value + share * baseline.y[k]);
    const blend = { point: measured(job, X, y), findings };
    return worst(blend) < worst(best) ? blend : best;
  }, own);
}

/** Our own point, unless the baseline's has smaller errors. Its distance from ours then adds to the estimates. */
function better(job: Job, baseline: DiagnosedResult & MeasuredPoint, own: Opinion): Opinion {
  const { primal, dual } = own.findings;
  // Where y has no optimum the errors are y's, and no ground for giving up the nearest X for an arbitrary one.
  const yIsAtFault = dual?.unattained || baseline.pathology === "dual_unattained";
  const chosenX = yIsAtFault && isAccurate(job, primal) && Boolean(primal?.dimension);
  if (chosenX || isSolved(job, own.point) || worst(own) <= worst({ point: baseline })) return own;
  const findings: Findings = {};
  for (const side of SIDES) {
    const [aim, value] = [job.aim(side), sideOf(own.point, side)];
    const apart = relativeError(aim, { value, error: countedNorm(aim, value, sideOf(baseline, side)) });
    const before = own.findings[side];
    // A set whose own point is infeasible, or fails in some row, was misread, so its shape goes with it.
    const errors = side === "primal" ? own.point.dimacs.slice(0, 2) : own.point.dimacs.slice(2, 4);
    const stands =
      isAccurate(job, before) && !own.point.rowFault && Math.max(...errors) <= job.monitor.tolerance;
    findings[side] = stands
      ? { ...before, errorEstimate: apart + (before?.errorEstimate ?? 0) }
      : { unattained: before?.unattained };
  }
  return { point: baseline, findings };
}
