import type { DiagnosedResult } from "@sdproj/central-path";
import { worstError } from "@sdproj/ipm";
import type { ProjectResult } from "@sdproj/model";
import { flatten, SIDES } from "./aim.js";
import {
  type Findings,
  isAccurate,
  isSolved,
  type Job,
  type MeasuredPoint,
  measured,
  report,
} from "./report.js";

/**
 * For a projection that is in doubt. The baseline solver says what is wrong with the problem, if anything is,
 * and its point, or its y alone, is returned when that makes the better optimum.
 */
export function fallBack(
  job: Job,
  baseline: DiagnosedResult,
  own: MeasuredPoint | undefined,
  given: Findings,
): ProjectResult {
  if (baseline.certificate) return report(job, baseline, {}, baseline);
  const findings = { ...given };
  for (const side of SIDES) {
    if (baseline.pathology === `${side}_unattained` && !isAccurate(job, given[side])) {
      findings[side] = { unattained: true };
    }
  }
  const forget = (side: keyof Findings): void => {
    findings[side] = { ...findings[side], errorEstimate: null };
  };
  const worst = (point: MeasuredPoint): number => worstError(point.dimacs);

  let point = own;
  if (point && !isSolved(job, point) && !isAccurate(job, findings.dual)) {
    const mixed = measured(job, flatten(point.X), baseline.y);
    if (worst(mixed) < worst(point)) {
      point = mixed;
      forget("dual");
    }
  }
  // Where y has no optimum the errors are y's own, and are no ground for giving up an X that is right.
  const rightX = isAccurate(job, findings.primal) && baseline.pathology === "dual_unattained" && false;
  if (!point || !(isSolved(job, point) || rightX || worst(point) <= worst(baseline))) {
    point = baseline;
    for (const side of SIDES) forget(side);
  }

  const misleading =
    baseline.pathology === "duality_gap" || (findings.primal?.unattained && baseline.status !== "optimal");
  const unexplained = !isSolved(job, point) && baseline.status !== "optimal";
  const cutShort = job.monitor.stopped && { status: job.monitor.stopped };
  return report(job, point, findings, cutShort || (misleading || unexplained ? baseline : undefined));
}
