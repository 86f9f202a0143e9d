import { conicResult, Residuals, ScaledProblem } from "@sdproj/central-path";
import { createCones } from "@sdproj/cones";
import { vector } from "@sdproj/kkt";
import {
  type ConicProjectOptions,
  type ConicResult,
  describeStatus,
  ESTIMATE_ALLOWANCE,
  type SideReport,
} from "@sdproj/model";
import type { Analysis } from "../analysis.js";
import { distance, type Goal, relativeChange } from "../nearest.js";
import type { Pipeline } from "../pipeline.js";
import { goalsOf, unprojected } from "../project-sides.js";
import { verify } from "../verify.js";
import { choosePair } from "./choose-pair.js";
import { followPath } from "./follow-path.js";
import { estimateAt, type PathEnd } from "./path-limit.js";

/**
 * Projects the sides that were asked for by the regularized path, and checks the pair on the problem. The analysis
 * proves infeasibility, applies the priorities, and offers a partner for each side. The path does not start from it.
 */
export async function projectByPath(
  analysis: Analysis,
  options: ConicProjectOptions,
  pipeline: Pipeline,
): Promise<ConicResult> {
  const { problem, first, last, stages } = analysis;
  const { backend, monitor } = pipeline;
  const n = problem.q.length;
  const goals = goalsOf(options, n, last.point.x.length, problem.b.length);
  const narrowed = options.priorities?.length ? stages.length > 1 && last.optimum?.problem.original : problem;
  if (!narrowed || first.status.endsWith("infeasible") || monitor.stopped)
    return unprojected(analysis, goals, pipeline);
  const follow = (side: "x" | "z", goal?: Goal) =>
    goal && monitor.time("path", () => followPath(side === "x" ? narrowed : problem, side, goal, pipeline));
  const primal = await follow("x", goals.primal);
  const dual = await follow("z", goals.dual);

  const scaled = first.optimum?.problem ?? new ScaledProblem(problem, undefined, backend);
  const engine = {
    problem: scaled,
    cones: createCones(problem.cones, backend),
    residuals: new Residuals(scaled),
  };
  const check = (x: Float64Array, z: Float64Array) => {
    // An extrapolated z may have left the dual cone, to which adding the projection of -z on the cone returns it.
    const inside = new Float64Array(z.length);
    for (const cone of engine.cones)
      cone.project(
        inside,
        z.map((entry) => -entry),
        1,
      );
    return { ...verify(engine, x.slice(0, n), vector.combine(inside, 1, inside, 1, z)), x };
  };
  const isOwn = narrowed === problem;
  // With priorities, the two paths belong to different problems.
  const [ofX, ofZ] = [primal, dual].map((end) => end && (isOwn ? end : { ...end, partners: [] }));
  const pair = choosePair(ofX, ofZ, check, monitor.tolerance, { x: last.point.x, z: first.point.z });

  const shortfall = monitor.stopped ?? "inaccurate";
  const report = (goal: Goal, end: PathEnd, values: Float64Array): SideReport => {
    const moved = relativeChange(
      goal,
      values.map((value, i) => value - end.values[i]),
      values,
    );
    const errorEstimate = estimateAt(end, moved + (isOwn ? 0 : analysis.faceError));
    const isAccurate = (errorEstimate ?? Infinity) <= ESTIMATE_ALLOWANCE * monitor.tolerance;
    return {
      status: pair.error <= monitor.tolerance && isAccurate ? "optimal" : shortfall,
      distance: distance(goal, values),
      errorEstimate,
      dimension: null,
      rank: null,
    };
  };
  const reports = {
    ...(goals.primal && primal && { primal: report(goals.primal, primal, pair.x) }),
    ...(goals.dual && dual && { dual: report(goals.dual, dual, pair.point.z) }),
  };
  const status = Object.values(reports).every((side) => side.status === "optimal") ? "optimal" : shortfall;
  const diverging = status !== "optimal" && first.optimum?.diverging;
  const isOptimum = status === "inaccurate" && pair.error <= monitor.tolerance;
  return {
    ...conicResult(problem, pair.point, status, backend, monitor),
    message: isOptimum
      ? "The point is optimal, but may not be the nearest: rounding stopped the regularized path short of its end."
      : describeStatus(status, true),
    ...reports,
    ...(diverging && { diverging }),
    steps: [...pipeline.steps],
  };
}
