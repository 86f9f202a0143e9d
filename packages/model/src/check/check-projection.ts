import { requireNumbers, requireObject } from "../checks.js";
import { InputError } from "../input-error.js";
import { DEFAULT_TOLERANCE, ESTIMATE_ALLOWANCE, type SolveOptions, type Solver } from "../options.js";
import { checkProgram, measureProgram } from "../program/check-program.js";
import type { NearestCertificate, Program, ProgramPoint, ProgramWeights } from "../program/program.js";
import { projectProgram } from "../program/solve-program.js";
import { validatePoint, validateProgramWeights } from "../program/validate-program.js";
import { validateOptions } from "../validate.js";
import {
  compare,
  isOptimal,
  type ProjectionCheck,
  type ProjectionCheckLimits,
  unknown,
} from "./comparison.js";
import { concatenate, flatDuals, flatten, flatValues } from "./flat-program.js";
import type { DenseKernels } from "./kernels.js";
import { nearestShortfall } from "./nearest.js";

export interface ProgramProjectionCheckOptions extends ProjectionCheckLimits {
  /** Default: zero. Only the variables are judged, so any duals here are not used. */
  readonly target?: ProgramPoint;
  readonly weights?: ProgramWeights;
}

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

  const flat = flatten(program);
  const goal = { target: flatValues(program, target), weights: flatWeights(program, weights) };
  const enough = ESTIMATE_ALLOWANCE * tolerance;
  const faultOf = (
    point: ProgramPoint,
    y: Required<ProgramPoint>["duals"],
    proof: NearestCertificate,
  ): string | undefined => {
    if (goal.weights.every((weight) => weight === 0)) return undefined;
    const quadratic = flatValues(program, { scalars: proof.quadratic });
    const claim = { ...goal, x: flatValues(program, point), y: flatDuals(program, flat, proof.exposing ?? y), quadratic };
    const { error, place } = nearestShortfall(
      flat,
      { ...claim, duals: concatenate(proof.duals) },
      kernels,
      enough,
    );
    return error <= enough ? undefined : `misses by ${error.toExponential(1)} at ${place}`;
  };

  const notOptimal = unknown("the point was not shown to be optimal");
  if (duals && !isOptimal(figures, tolerance)) return notOptimal;
  if (duals && nearest && faultOf(claimed, duals, nearest) === undefined) {
    const message = "the certificate proves that no optimum is nearer to the target";
    return { status: "verified", message, evidence: "certificate" };
  }

  const rival = await projectProgram(program, solver, { ...options, only: "primal" });
  const measured = (point: ProgramPoint): ReturnType<typeof measureProgram> =>
    measureProgram(program, {
      scalars: point.scalars ?? [],
      matrices: point.matrices ?? [],
      duals: rival.duals,
    });
  const shortRun = `the projection that was computed for comparison ended ${rival.status}`;
  if (!isOptimal(measured(rival), tolerance)) return unknown(shortRun);
  if (!duals && !isOptimal(measured(claimed), tolerance)) return notOptimal;
  const fault = rival.nearest && faultOf(rival, rival.duals, rival.nearest);
  const isProjection = rival.nearest ? fault === undefined : rival.status === "optimal";
  const points = { point: flatValues(program, claimed), rival: flatValues(program, rival) };
  const doubt = rival.status === "optimal" ? `the certificate of a computed projection ${fault}` : shortRun;
  return compare({ name: "the point", ...goal, ...points, isProjection }, tolerance, doubt);
}

function validateNearest(program: Program, nearest: NearestCertificate): void {
  requireObject("nearest", nearest);
  if (nearest.duals === undefined) throw new InputError("nearest has no duals");
  validatePoint("nearest", program, { duals: nearest.duals });
  validatePoint("nearest.exposing", program, { duals: nearest.exposing });
  if (nearest.quadratic !== undefined)
    requireNumbers("nearest.quadratic", nearest.quadratic, program.scalars.length);
}

function flatWeights({ scalars, matrices }: Program, weights: ProgramWeights): Float64Array {
  return concatenate([
    scalars.map(({ auxiliary }, j) => (auxiliary ? 0 : (weights.scalars?.[j] ?? 1))),
    ...matrices.map(({ size, auxiliary }, k) =>
      new Float64Array(size * size).fill(auxiliary ? 0 : (weights.matrices?.[k] ?? 1)),
    ),
  ]);
}
