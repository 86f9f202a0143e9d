import type { ConicProjectOptions, ConicResult } from "@sdproj/model";
import type { Analysis } from "./analysis.js";
import type { Pipeline } from "./pipeline.js";
import { projectSides } from "./project-sides.js";
import { projectByPath } from "./regularized/index.js";
import { USEFUL_ESTIMATE } from "./tolerances.js";

/** Projects by the faces, and by the regularized path where they are too unclear to place x at all. */
export async function projectByFacesOrPath(
  analysis: Analysis,
  options: ConicProjectOptions,
  pipeline: Pipeline,
): Promise<ConicResult> {
  const byFaces = await projectSides(analysis, options, pipeline);
  const { status, primal, diverging } = byFaces;
  const isUnclear = status === "inaccurate" && primal?.errorEstimate === null && !diverging;
  // With a matrix cone, unclear faces are often a sign of an ill-posed problem, on which the path's estimate fails too.
  const hasMatrix = analysis.problem.cones.some((cone) => "order" in cone);
  if (!isUnclear || hasMatrix || !analysis.last.optimum) return byFaces;
  const byPath = await projectByPath(analysis, options, pipeline);
  const { iterations, seconds, timings, steps } = byPath;
  const isBetter = !pipeline.monitor.stopped && (byPath.primal?.errorEstimate ?? Infinity) <= USEFUL_ESTIMATE;
  return isBetter ? byPath : { ...byFaces, iterations, seconds, timings, steps };
}
