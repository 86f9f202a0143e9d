import type { DiagnosedResult } from "@sdproj/central-path";
import type { ProjectResult } from "@sdproj/model";
import { relativeError, requestedSides, sideOf } from "../aim.js";
import { fallBack } from "../fall-back.js";
import type { Job } from "../job.js";
import { type Findings, measured, measuredAsItIs, report } from "../report.js";
import { noteSteps } from "../steps.js";
import { isTimeUp } from "../time-up.js";
import type { Analysis } from "./analysis.js";
import { secondOpinion } from "./second-opinion.js";

const NOISE_WARNING =
  " Eigenvalues below about 1e-10 of the largest were taken as zero; taking every digit of the data as exact may give another answer.";

/** Projects on the sets that were found. `baseline` gives an ordinary solve, which only a doubt calls for. */
export async function projectOnSets(
  job: Job,
  analysis: Analysis,
  baseline: () => Promise<DiagnosedResult>,
): Promise<ProjectResult> {
  const { options, monitor } = job;
  if (!analysis.point) return fallBack(job, await baseline());
  const isLate = (): boolean => isTimeUp(monitor, job.problem);
  if (analysis.iterate && isLate())
    return report(job, { point: measuredAsItIs(job, analysis.iterate), findings: {} });
  const values = { primal: sideOf(analysis.point, "primal"), dual: sideOf(analysis.point, "dual") };
  const findings: Findings = {};
  for (const side of requestedSides(options)) {
    const set = analysis.setOf(side);
    findings[side] = { unattained: analysis.isUnattained(side) };
    if (!set || isLate()) continue;
    noteSteps(monitor, "nearest");
    const aim = job.aim(side);
    const answer = await monitor.time("project", () => set.project(aim, monitor));
    values[side] = answer.value;
    const { dimension, rank, decided } = set.shape;
    if (decided) findings[side] = { errorEstimate: relativeError(aim, answer), dimension, rank };
  }
  const point = measured(job, values.primal, values.dual);
  const result = report(job, { point, findings });
  if (analysis.ignoredNoise) result.message += NOISE_WARNING;
  const complete =
    result.status === "optimal" || (result.primal?.status === "optimal" && analysis.dualIsRefuted);
  if (complete ? !analysis.gapIsPossible : monitor.stopped) return result;

  const open = requestedSides(options).filter((side) => side === "primal" || !analysis.dualIsRefuted);
  noteSteps(monitor, "plain-solve");
  const solved = await baseline();
  return fallBack(
    job,
    solved,
    solved.certificate ? undefined : await secondOpinion(job, { point, findings }, open),
  );
}
