import {
  dot,
  type Measurement,
  type Monitor,
  maxAbs,
  measure,
  type ReducedProblem,
  worstError,
} from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { BlockMatrix, Point, Problem } from "@sdproj/model";

/** A problem, what presolve made of it, and the means to solve it. */
export interface Task {
  readonly problem: Problem;
  readonly reduced: ReducedProblem;
  readonly backend: Backend;
  readonly monitor: Monitor;
  readonly tightening: number;
}

export interface SideFlags {
  readonly primal: boolean;
  readonly dual: boolean;
}

/** What runs have shown of a problem, whichever point is kept. */
export interface Evidence {
  /** Where a strictly feasible point was seen. That rules out a gap, and the other side has an optimum. */
  readonly interior: SideFlags;
  /** Over the iterates that were feasible to the tolerance on that side. */
  readonly leastObjective: number;
  readonly greatestDualObjective: number;
  /** Bounds on the two optimal values, from where the objectives settled. They cross only at a duality gap. */
  readonly primalValueAtLeast: number;
  readonly dualValueAtMost: number;
}

/** How the run to a point went. */
interface Course {
  /** Whether the presolved problem was solved to the tolerance. */
  readonly converged: boolean;
  readonly diverges: SideFlags;
  readonly evidence: Evidence;
}

/** A point on the original data. */
export interface Candidate extends Measurement, Course {
  readonly point: Point;
  /** The worst DIMACS error. */
  readonly error: number;
  readonly faceReduced: boolean;
  /** What counts as a large change in the objective: 1, or less where the data are small. */
  readonly unit: number;
  /** The norms of X and S in the presolved problem, whose data have unit size. */
  readonly sizeX: number;
  readonly sizeS: number;
  /** Whether X is so far out that it owes its existence to the rounding in the data. */
  readonly remote: boolean;
}

/** Outside a face, S needs entries this many times those inside only when y has no optimum. */
const LARGE_COMPLETION = 1e3;
/** A rounding of the data can turn a ray along the curved boundary of the cone into a solution beyond this. */
const FARTHEST_SOLUTION = 1e13;
/** An X this much smaller than one that ran away, and as good, shows that there was no need to. */
const MUCH_SMALLER = 0.1;
/** Two objectives agree when they differ by at most this many tolerances. */
const AGREEMENT = 10;

function blockNorm(M: BlockMatrix): number {
  return Math.sqrt(M.reduce((sum, block) => sum + dot(block, block), 0));
}

/** Takes a point of the presolved problem back to the original data, and measures it there. */
export function restore(task: Task, inner: Point, course: Course, sizeX: number, sizeS: number): Candidate {
  const { problem, reduced, backend, monitor } = task;
  const { faceReduced, slackScale } = reduced;
  const { diverges, evidence } = course;
  const point = monitor.time("presolve", () => reduced.restore(inner));
  const measurement = monitor.time("check", () => measure(problem, point, backend));
  const completionDiverges =
    faceReduced && blockNorm(point.S) > LARGE_COMPLETION * (slackScale * sizeS + maxAbs(problem.C.value));
  const interior = { ...evidence.interior, primal: evidence.interior.primal && !faceReduced };
  return {
    ...measurement,
    point,
    error: worstError(measurement.dimacs),
    converged: course.converged,
    diverges: { ...diverges, dual: diverges.dual || completionDiverges },
    evidence: { ...evidence, interior },
    faceReduced,
    unit: Math.min(1, reduced.objectiveScale),
    sizeX,
    sizeS,
    remote: sizeX > FARTHEST_SOLUTION && reduced.problem.blocks.some(({ kind }) => kind === "psd"),
  };
}

/** The better of two candidates, with what both have shown. */
export function merge(earlier: Candidate, later: Candidate, tolerance: number): Candidate {
  const [one, other] = [earlier.evidence, later.evidence];
  const interior = {
    primal: one.interior.primal || other.interior.primal,
    dual: one.interior.dual || other.interior.dual,
  };
  const [kept, dropped] = improves(later, earlier, tolerance) ? [later, earlier] : [earlier, later];
  // From a large start, or in the noise at its end, a run can miss the growth that another has seen.
  const followsX =
    dropped.diverges.primal && blockNorm(kept.point.X) > MUCH_SMALLER * blockNorm(dropped.point.X);
  return {
    ...kept,
    diverges: {
      primal: !interior.dual && (kept.diverges.primal || followsX),
      dual: !interior.primal && (kept.diverges.dual || dropped.diverges.dual),
    },
    evidence: {
      interior,
      leastObjective: Math.min(one.leastObjective, other.leastObjective),
      greatestDualObjective: Math.max(one.greatestDualObjective, other.greatestDualObjective),
      primalValueAtLeast: Math.max(one.primalValueAtLeast, other.primalValueAtLeast),
      dualValueAtMost: Math.min(one.dualValueAtMost, other.dualValueAtMost),
    },
  };
}

function improves(later: Candidate, earlier: Candidate, tolerance: number): boolean {
  if (earlier.faceReduced && earlier.converged && !later.faceReduced) {
    // The X found on a face is right even where y is not, and small errors on the whole cone do not overrule it.
    const agrees =
      Math.abs(later.objective - earlier.objective) <=
      AGREEMENT * tolerance * (1 + Math.abs(earlier.objective));
    return agrees && later.error <= tolerance && earlier.error > tolerance;
  }
  return later.error < earlier.error || (later.error <= tolerance && earlier.diverges.primal);
}
