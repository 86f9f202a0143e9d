import type { ProjectResult, SolveResult } from "@sdproj/model";
import { aimOf, relativeError, requestedSides, sideOf } from "../aim.js";
import { fallBack } from "../fall-back.js";
import { type Findings, type Job, measured, report } from "../report.js";
import type { Analysis } from "./analysis.js";
import { secondOpinion } from "./second-opinion.js";

/** Projects on the sets that were found. `baseline` gives an ordinary solve, which only a shortfall calls for. */
export async function projectOnSets(
  job: Job,
  analysis: Analysis,
  baseline: () => Promise<SolveResult>,
): Promise<ProjectResult> {
  const { problem, options, monitor } = job;
  if (!analysis.point) return fallBack(job, await baseline(), undefined, {});
  const values = { primal: sideOf(analysis.point, "primal"), dual: sideOf(analysis.point, "dual") };
  const findings: Findings = {};
  for (const side of requestedSides(options)) {
    const set = analysis.sets[side];
    findings[side] = { unattained: analysis.unattained[side] };
    if (!set || analysis.unattained[side]) continue;
    const aim = aimOf(problem, side, options);
    const answer = await monitor.time("project", () => set.project(aim, monitor));
    values[side] = answer.value;
    const { dimension, decided, doubt } = set.slice;
    findings[side] = decided
      ? { errorEstimate: relativeError(aim, answer) + doubt, dimension, rank: set.rank }
      : {};
  }
  const point = measured(job, values.primal, values.dual);
  const result = report(job, point, findings);
  const settled = [result.primal, result.dual].every(
    (side) => !side || ["optimal", "unattained"].includes(side.status),
  );
  if (monitor.stopped || (settled && result.primal?.status !== "unattained" && result.status === "optimal"))
    return result;
  const solved = await baseline();
  if (solved.certificate) return fallBack(job, solved, undefined, {});
  const second = await secondOpinion(job, { point, findings });
  return fallBack(job, solved, second.point, second.findings);
}
