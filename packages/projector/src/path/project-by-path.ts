import { solveWith } from "@sdproj/central-path";
import { BlockSpace, type Iterate } from "@sdproj/ipm";
import type { ProjectResult } from "@sdproj/model";
import { relativeError, requestedSides, type Side } from "../aim.js";
import { fallBack } from "../fall-back.js";
import { toPoint } from "../follow/path.js";
import type { Job } from "../job.js";
import { type Findings, measured, measuredAsItIs, report } from "../report.js";
import { noteSteps } from "../steps.js";
import { isTimeUp } from "../time-up.js";
import { type PathAnswer, PathMethod } from "./path-method.js";

export async function projectByPath(job: Job): Promise<ProjectResult> {
  const { problem, backend, options, monitor } = job;
  const { onIterate } = monitor;
  const answers: Partial<Record<Side, PathAnswer>> = {};
  const findings: Findings = {};
  noteSteps(monitor, "regularized-path");
  const arena = backend.arena();
  try {
    const method = new PathMethod(job, arena);
    const space = new BlockSpace(problem.blocks, backend, arena);
    const onPoint = onIterate && ((point: Iterate) => onIterate(toPoint(space, point)));
    for (const side of requestedSides(options)) {
      if (side === "dual" && answers.primal && monitor.stopped) break;
      const answer = await monitor.time("path", () => method.project(side, onPoint));
      if (!answers.primal && answer.error === Number.POSITIVE_INFINITY && isTimeUp(monitor, problem)) {
        return report(job, { point: measuredAsItIs(job, toPoint(space, answer.pair)), findings });
      }
      answers[side] = answer;
      const estimate = relativeError(job.aim(side), answer);
      findings[side] = { errorEstimate: Number.isFinite(estimate) ? estimate : null };
    }
  } finally {
    arena.release();
  }
  const [X, y] = [(answers.primal ?? answers.dual)?.pair.X, (answers.dual ?? answers.primal)?.pair.y];
  const point = X && y && measured(job, X, y);
  const result = point && report(job, { point, findings });
  if (result && (result.status === "optimal" || monitor.stopped)) return result;
  return fallBack(job, await solveWith(problem, backend, monitor), point && { point, findings });
}
