import { worstError } from "@sdproj/ipm";
import type { ProjectResult, SolveResult } from "@sdproj/model";
import { type Findings, isSolved, type Job, type MeasuredPoint, report } from "./report.js";

/**
 * For a projection that fell short. The baseline solver says what is wrong with the problem, if anything is,
 * and its point is returned when it is the better optimum.
 */
export function fallBack(
  job: Job,
  baseline: SolveResult,
  point: MeasuredPoint | undefined,
  findings: Findings,
): ProjectResult {
  if (baseline.certificate) return report(job, baseline, {}, baseline);
  const failure = baseline.status === "optimal" || job.monitor.stopped ? undefined : baseline;
  if (point && (isSolved(job, point) || worstError(point.dimacs) <= worstError(baseline.dimacs))) {
    return report(job, point, findings, failure);
  }
  const { primal, dual } = findings;
  const forgotten = { primal: { ...primal, errorEstimate: null }, dual: { ...dual, errorEstimate: null } };
  return report(job, baseline, forgotten, failure);
}
