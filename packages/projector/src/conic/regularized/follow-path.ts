import { ScaledProblem } from "@sdproj/central-path";
import { vector } from "@sdproj/kkt";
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
  const pulls = new Pulls(scaled, form);
  // A large part is not to hide the error of a small one.
  const relative = (change: Float64Array, values: Float64Array): number => {
    const sizes = pulls.normsOfParts(values);
    const errors = pulls.normsOfParts(change).map((error, part) => error / (1 + sizes[part]));
    return Math.max(relativeChange(goal, change, values), vector.maxNorm(errors));
  };
  const inScaled = (change: Float64Array, point: ConicPoint): number =>
    relative(scaled.unscale({ ...point, [side]: change })[side], scaled.unscale(point)[side]);
  const [other, length] = side === "x" ? (["z", n] as const) : (["x", m] as const);
  const limit = new PathLimit(relative, scaled.groups.isGrouped.includes(1));
  const run = new RegularizedRun(pulls, pipeline, phase);
  try {
    for await (const solution of pulledSolutions(
      run,
      pipeline,
      inScaled,
      onPoint && ((at) => onPoint(own(at))),
    )) {
      if (limit.add(scaled.unscale(solution.point)[side], own(solution.point)[other], solution)) break;
    }
    const point = own(run.point);
    const { values, error, near, partners } = limit.end ?? {
      values: point[side],
      error: Infinity,
      near: [],
      partners: [point[other]],
    };
    return {
      values: values.slice(0, length),
      // Had the run gone on, a later solution might have refuted the limit.
      error: pipeline.monitor.stopped ? Infinity : error,
      near: near.map((each) => each.slice(0, length)),
      partners,
    };
  } finally {
    run.release();
  }
}
