import { standardToProgram } from "@sdproj/io";
import type {
  ClaimedProjection,
  ConflictOptions,
  ConflictResult,
  Point,
  Problem,
  Program,
  ProgramProjectionCheckOptions,
  ProjectionCheck,
  ProjectionCheckOptions,
} from "@sdproj/model";
import * as model from "@sdproj/model";
import type { BackendOption } from "./default-backend.js";
import { createSolver, withBackend } from "./solvers.js";

/** Whether X and y are the optimum nearest to `options.target`, by comparison with a projection that is checked. */
export function checkProjection(
  problem: Problem,
  point: Omit<Point, "S">,
  options?: ProjectionCheckOptions & BackendOption,
): Promise<ProjectionCheck> {
  return withBackend("checkProjection", options, (backend, rest) =>
    model.checkProjection(problem, point, createSolver(backend), backend, rest),
  );
}

/** Whether a program's variables are the optimum nearest to `options.target`. It solves only if no certificate holds. */
export function checkProgramProjection(
  program: Program,
  point: ClaimedProjection,
  options?: ProgramProjectionCheckOptions & BackendOption,
): Promise<ProjectionCheck> {
  return withBackend("checkProgramProjection", options, (backend, rest) =>
    model.checkProgramProjection(program, point, createSolver(backend), backend, rest),
  );
}

/**
 * Why there is no optimum: constraints and bounds that conflict, of which none can be dropped, or a ray. In a problem
 * in standard form, the constraints are named c0, c1, ..., the psd blocks X0, ... and diagonal blocks' entries x0, ...
 */
export function findConflict(
  given: Program | Problem,
  options?: ConflictOptions & BackendOption,
): Promise<ConflictResult> {
  return withBackend("findConflict", options, (backend, rest) =>
    model.findConflict(asProgram(given), createSolver(backend), rest),
  );
}

function asProgram(given: Program | Problem): Program {
  if (typeof given !== "object" || given === null || !("blocks" in given)) return given;
  model.validateProblem(given);
  return standardToProgram({ problem: given, sense: "minimize" });
}
