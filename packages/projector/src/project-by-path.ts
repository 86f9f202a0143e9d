import { ConicForm, solveWith } from "@sdproj/central-path";
import { estimateMemory, requireMemory } from "@sdproj/ipm";
import { type ConicPoint, type ProjectResult, sparse } from "@sdproj/model";
import { countedNorm, flatten, relativeError, requestedSides, type Side, sideOf } from "./aim.js";
import { Pipeline } from "./conic/pipeline.js";
import { choosePair, estimateAt, followPath, type PathEnd } from "./conic/regularized/index.js";
import { fallBack } from "./fall-back.js";
import type { Job } from "./job.js";
import { type Findings, measured, measuredAsItIs, type Opinion, report } from "./report.js";
import { noteSteps } from "./steps.js";
import { isTimeUp } from "./time-up.js";

/** About the block matrices that a run holds, most of them for the extrapolation. */
const MATRICES = 50;

export async function projectByPath(job: Job): Promise<ProjectResult> {
  const { problem, backend, options, monitor } = job;
  const opinion = await pathOpinion(job, requestedSides(options));
  const result = report(job, opinion);
  if (result.status === "optimal" || monitor.stopped) return result;
  return fallBack(job, await solveWith(problem, backend, monitor), opinion);
}

/** Projects these sides of a problem in standard form, as it is given, by the conic core's regularized path. */
export async function pathOpinion(job: Job, sides: readonly Side[]): Promise<Opinion> {
  const { problem, backend, monitor } = job;
  const hasMatrices = problem.blocks.some(({ kind }) => kind === "psd");
  requireMemory(backend, estimateMemory(problem, MATRICES, hasMatrices ? 3 : 0));
  noteSteps(monitor, "regularized-path");
  const form = new ConicForm(problem);
  const { q, b } = form.conic;
  let latest: ConicPoint = { x: q.map(() => 0), s: b.map(() => 0), z: b.map(() => 0) };
  const onPoint = (point: ConicPoint): void => {
    latest = point;
    monitor.onIterate?.(form.toPoint(structuredClone(point)));
  };
  const ends: Partial<Record<Side, PathEnd>> = {};
  for (const side of sides) {
    if (monitor.stopped) break;
    const aim = job.aim(side);
    const [key, phase, target, weights] =
      side === "primal"
        ? (["z", "path to X", form.pack(aim.target, Math.SQRT2), form.pack(aim.weight, 1)] as const)
        : (["x", "path to y", aim.target, aim.weight] as const);
    const goal = { view: sparse.diagonal(target.map(() => 1)), target, weights };
    const pipeline = new Pipeline(backend, monitor);
    ends[side] = await monitor.time("path", () =>
      followPath(form.conic, key, goal, pipeline, { phase, onPoint }),
    );
  }
  const hasLimit = Object.values(ends).some(({ error }) => error < Infinity);
  if (!hasLimit && isTimeUp(monitor, problem))
    return { point: measuredAsItIs(job, form.toPoint(latest)), findings: {} };

  const toX = (z: Float64Array) => flatten(form.toBlocks(z));
  const point = choosePair(
    ends.dual,
    ends.primal,
    (y, z) => measured(job, toX(z), y),
    monitor.tolerance,
    latest,
  );
  const findings: Findings = {};
  for (const side of sides) {
    const [end, aim, value] = [ends[side], job.aim(side), sideOf(point, side)];
    if (!end) continue;
    const error = countedNorm(aim, value, side === "primal" ? toX(end.values) : end.values);
    findings[side] = { errorEstimate: estimateAt(end, relativeError(aim, { value, error })) };
  }
  return { point, findings };
}
