import { ScaledProblem } from "@sdproj/central-path";
import type { ConicPoint, ConicProblem } from "@sdproj/model";
import { type Goal, relativeChange } from "../nearest.js";
import type { Pipeline } from "../pipeline.js";
import { diagonalForm } from "./diagonal-form.js";
import { type PathEnd, PathLimit } from "./path-limit.js";
import { pulledSolutions } from "./pulled-solutions.js";
import { Pulls } from "./pulls.js";
import { RegularizedRun } from "./regularized-run.js";

export interface PathOptions {
  /** The name under which the iterations are reported. */
  readonly phase?: string;
  /** Takes the points that were reached on the path, and the one at which it was left. */
  readonly onPoint?: (point: ConicPoint) => void;
}

/**
 * Projects one side of a valid problem by Lin's regularized path, which needs no faces and no strictly feasible point.
 * It assumes that there is an optimum, so the caller must check the answer.
 */
export async function followPath(
  problem: ConicProblem,
  side: "x" | "z",
  goal: Goal,
  pipeline: Pipeline,
  { phase = `path to ${side}`, onPoint }: PathOptions = {},
): Promise<PathEnd> {
  pipeline.note("regularized-path");
  const form = diagonalForm(problem, side, goal);
  const scaled = new ScaledProblem(form.problem, undefined, pipeline.backend);
  const [n, m] = [problem.q.length, problem.b.length];
  const own = (point: ConicPoint): ConicPoint => {
    const { x, s, z } = scaled.unscale(point);
    return { x: x.slice(0, n), s: s.slice(0, m), z: z.slice(0, m) };
  };
  const relative = (change: Float64Array, point: ConicPoint) =>
    relativeChange(goal, own({ ...point, [side]: change })[side], own(point)[side]);
  const other = side === "x" ? "z" : "x";
  const limit = new PathLimit(goal, scaled.groups.isGrouped.includes(1));
  const run = new RegularizedRun(new Pulls(scaled, form), pipeline, phase);
  try {
    for await (const solution of pulledSolutions(
      run,
      pipeline,
      relative,
      onPoint && ((at) => onPoint(own(at))),
    )) {
      const point = own(solution.point);
      if (limit.add(point[side], point[other], solution)) break;
    }
    const point = own(run.point);
    const end = limit.end ?? { values: point[side], error: Infinity, near: [], partners: [point[other]] };
    // A later solution might have refuted the limit.
    return pipeline.monitor.stopped ? { ...end, error: Infinity } : end;
  } finally {
    run.release();
  }
}
