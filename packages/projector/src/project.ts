import { solveWith } from "@sdproj/central-path";
import { estimateMemory, independentParts, Monitor, presolve, requireMemory } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import {
  type Problem,
  type ProjectOptions,
  type ProjectResult,
  validateOptions,
  validateProblem,
  validateTarget,
  validateWeights,
} from "@sdproj/model";
import { flatten } from "./aim.js";
import { fallBack } from "./fall-back.js";
import { findSets } from "./find-sets.js";
import { Job } from "./job.js";
import { LIN_MAX_ITERATIONS, runLin } from "./lin/run-lin.js";
import { projectByPath } from "./project-by-path.js";
import { projectParts } from "./project-parts.js";
import { measured, report } from "./report.js";
import { MAX_ITERATIONS } from "./solution-set.js";
import { noteSteps } from "./steps.js";

/** The optimal solution nearest to `options.target`, or without a target the one of least norm. */
export async function project(
  problem: Problem,
  backend: Backend,
  options: ProjectOptions = {},
): Promise<ProjectResult> {
  validateOptions(options);
  const { method = "auto" } = options;
  const monitor = new Monitor(options, method === "lin" ? LIN_MAX_ITERATIONS : MAX_ITERATIONS);
  validateProblem(problem);
  // Every method needs more than a solve's blocks, and checking a target takes a pass over all of them.
  if (options.target) requireMemory(backend, estimateMemory(problem, undefined, 0));
  validateTarget(problem, options.target);
  validateWeights(problem, options.weights);
  const job = new Job(problem, backend, options, monitor);
  if (method === "auto") return projectByFaces(job);
  // The other methods work on the problem as it is given, and would only diverge where presolve has a proof.
  if (presolve(problem, backend).kind === "infeasible") {
    return fallBack(job, await solveWith(problem, backend, monitor));
  }
  if (method === "lin") return projectByLin(job);
  const parts = independentParts(problem);
  return parts ? projectParts(job, parts, projectByPath) : projectByPath(job);
}

async function projectByFaces(job: Job): Promise<ProjectResult> {
  const sets = await findSets(job, true);
  try {
    return await sets.project(job);
  } finally {
    sets.release();
  }
}

async function projectByLin(job: Job): Promise<ProjectResult> {
  noteSteps(job.monitor, "algorithm-1");
  const { point, errorEstimate, stopped } = await runLin(job.problem, job.backend, job.options, job.monitor);
  const findings = {
    primal: { errorEstimate: errorEstimate.primal },
    dual: { errorEstimate: errorEstimate.dual },
  };
  const stall = { status: "stalled", message: "Rounding allows Algorithm 1 no further step." } as const;
  return report(
    job,
    { point: measured(job, flatten(point.X), point.y), findings },
    stopped === "stalled" ? stall : undefined,
  );
}
