import { requireNumbers, requireObject } from "../checks.js";
import { InputError } from "../input-error.js";
import { DEFAULT_TOLERANCE, type SolveOptions, type Solver } from "../options.js";
import { checkProgram } from "../program/check-program.js";
import type { NearestCertificate, Program, ProgramPoint } from "../program/program.js";
import { projectProgram } from "../program/solve-program.js";
import { validatePoint, validateProgramWeights } from "../program/validate-program.js";
import { validateOptions } from "../validate.js";
import { compare, isOptimal, NOT_OPTIMAL, type ProjectionCheck, unknown } from "./comparison.js";
import type { DenseKernels } from "./kernels.js";
import { type ProgramProjectionCheckOptions, ProjectionTask } from "./projection-task.js";

/** A result, or what another solver gave. */
export interface ClaimedProjection extends ProgramPoint {
  readonly nearest?: NearestCertificate;
}

/**
 * Whether a point's variables are the optimum nearest to the target. Its certificate is checked on the program's own
 * data. If it has none that holds, the solver computes the projection, which is checked in turn and compared.
 */
export async function checkProgramProjection(
  program: Program,
  claimed: ClaimedProjection,
  solver: Solver,
  kernels: DenseKernels,
  options: ProgramProjectionCheckOptions = {},
): Promise<ProjectionCheck> {
  validateOptions(options as SolveOptions);
  const { target = {}, weights = {}, tolerance = DEFAULT_TOLERANCE } = options;
  requireObject("the point", claimed);
  const { scalars, matrices, duals, nearest } = claimed;
  const figures = checkProgram(program, { scalars, matrices, duals });
  validatePoint("target", program, target);
  validateProgramWeights(program, weights);
  if (nearest !== undefined) validateNearest(program, nearest);

  const task = new ProjectionTask(program, kernels, options);
  if (duals && !isOptimal(figures, tolerance)) return NOT_OPTIMAL;
  if (duals && nearest && task.faultOf(claimed, duals, nearest) === undefined) {
    const message = "the certificate proves that no optimum is nearer to the target";
    return { status: "verified", message, evidence: "certificate" };
  }

  const rival = await projectProgram(program, solver, { ...options, only: "primal" });
  const shortRun = `the projection that was computed for comparison ended ${rival.status}`;
  if (!task.isOptimal(rival, rival.duals)) return unknown(shortRun);
  if (!duals && !task.isOptimal(claimed, rival.duals)) return NOT_OPTIMAL;
  const fault = rival.nearest && task.faultOf(rival, rival.duals, rival.nearest);
  const isProjection = rival.nearest ? fault === undefined : rival.status === "optimal";
  const doubt = rival.status === "optimal" ? `the certificate of a computed projection ${fault}` : shortRun;
  return compare({ name: "the point", ...task.vectors(claimed, rival), isProjection }, tolerance, doubt);
}

function validateNearest(program: Program, nearest: NearestCertificate): void {
  requireObject("nearest", nearest);
  if (nearest.duals === undefined) throw new InputError("nearest has no duals");
  validatePoint("nearest", program, { duals: nearest.duals });
  validatePoint("nearest.exposing", program, { duals: nearest.exposing });
  if (nearest.quadratic !== undefined)
    requireNumbers("nearest.quadratic", nearest.quadratic, program.scalars.length);
}
