import { DEFAULT_TOLERANCE, ESTIMATE_ALLOWANCE } from "../options.js";
import type { NearestCertificate, Program, ProgramPoint, ProgramWeights } from "../program/program.js";
import { type Comparison, isOptimal, type ProjectionCheckLimits } from "./comparison.js";
import { concatenate, type FlatProgram, flatDuals, flatValues } from "./flat-program.js";
import { flatten } from "./flatten.js";
import { type DenseKernels, psdViolationOn } from "./kernels.js";
import { measure } from "./measure.js";
import { nearestShortfall } from "./nearest.js";

/** The options of `checkProgramProjection`. */
export interface ProgramProjectionCheckOptions extends ProjectionCheckLimits {
  /** Default: zero. Only the variables are judged, so any duals here are not used. */
  readonly target?: ProgramPoint;
  readonly weights?: ProgramWeights;
}

type Duals = Required<ProgramPoint>["duals"];

/** A valid program with a target, against which points are judged. */
export class ProjectionTask {
  private readonly flat: FlatProgram;
  private readonly goal: Pick<Comparison, "target" | "weights">;
  private readonly tolerance: number;

  constructor(
    private readonly program: Program,
    private readonly kernels: DenseKernels,
    { target = {}, weights = {}, tolerance = DEFAULT_TOLERANCE }: ProgramProjectionCheckOptions,
  ) {
    this.flat = flatten(program);
    this.goal = { target: flatValues(program, target), weights: flatWeights(program, weights) };
    this.tolerance = tolerance;
  }

  isOptimal(point: ProgramPoint, duals: Duals): boolean {
    const { program, flat } = this;
    const [x, y] = [flatValues(program, point), flatDuals(program, flat, duals)];
    return isOptimal(measure(flat, x, y, psdViolationOn(this.kernels)), this.tolerance);
  }

  /** Why a certificate does not prove that an optimal point is the nearest, or undefined if it does. */
  faultOf(point: ProgramPoint, duals: Duals, proof: NearestCertificate): string | undefined {
    const { program, flat, goal } = this;
    if (goal.weights.every((weight) => weight === 0)) return undefined;
    const claim = {
      ...goal,
      x: flatValues(program, point),
      y: flatDuals(program, flat, proof.exposing ?? duals),
      duals: concatenate(proof.duals),
      quadratic: flatValues(program, { scalars: proof.quadratic }),
    };
    const enough = ESTIMATE_ALLOWANCE * this.tolerance;
    const { error, place } = nearestShortfall(flat, claim, this.kernels, enough);
    return error <= enough ? undefined : `misses by ${error.toExponential(1)} at ${place}`;
  }

  vectors(point: ProgramPoint, rival: ProgramPoint): Omit<Comparison, "name" | "isProjection"> {
    return { ...this.goal, point: flatValues(this.program, point), rival: flatValues(this.program, rival) };
  }
}

function flatWeights({ scalars, matrices }: Program, weights: ProgramWeights): Float64Array {
  return concatenate([
    scalars.map(({ auxiliary }, j) => (auxiliary ? 0 : (weights.scalars?.[j] ?? 1))),
    ...matrices.map(({ size, auxiliary }, k) =>
      new Float64Array(size * size).fill(auxiliary ? 0 : (weights.matrices?.[k] ?? 1)),
    ),
  ]);
}
