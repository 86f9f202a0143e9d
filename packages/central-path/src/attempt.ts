import {
  BlockSpace,
  dot,
  type Iterate,
  type Measurement,
  type Monitor,
  maxAbs,
  measure,
  type ReducedProblem,
  SparseMap,
  scatter,
  worstError,
} from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { BlockMatrix, Point, Problem } from "@sdproj/model";
import { iterationCost } from "./cost.js";
import { History } from "./history.js";
import { RayWatch, type Refutation } from "./rays.js";
import { CentralPathRun } from "./run.js";
import type { StartScale } from "./start.js";
import { originalUnits } from "./units.js";

/** A problem, what presolve made of it, and the means to solve it. */
export interface Task {
  readonly problem: Problem;
  readonly reduced: ReducedProblem;
  readonly backend: Backend;
  readonly monitor: Monitor;
}

/** What a run showed about the problem. */
interface Findings {
  /** Whether the presolved problem was solved to the tolerance. */
  readonly converged: boolean;
  readonly interior: { readonly primal: boolean; readonly dual: boolean };
  readonly diverges: { readonly primal: boolean; readonly dual: boolean };
  readonly leastFeasibleObjective: number;
}

/** A point on the original data. */
export interface Candidate extends Measurement, Findings {
  readonly point: Point;
  /** The worst DIMACS error. */
  readonly error: number;
  readonly faceReduced: boolean;
}

export interface Attempt {
  readonly candidate: Candidate;
  readonly refutation?: Refutation;
  /** The work of one iteration. */
  readonly cost: number;
}

/** Runs aim this far below the tolerance, so that each objective is within it too, and not just their gap. */
const AIM = 0.25;
/** Where an iteration costs less than this, two more digits are worth one or two more of them. */
const CHEAP_ITERATION = 2e7;
const CHEAP_AIM = 0.01;
/** A start from which the run is this slow is better exchanged for another. */
const MOST_ITERATIONS = 120;
/** Outside a face, S needs entries this many times those inside only when y has no optimum. */
const LARGE_COMPLETION = 1e3;

export function blockNorm(M: BlockMatrix): number {
  return Math.sqrt(M.reduce((sum, block) => sum + dot(block, block), 0));
}

/** Takes a point of the presolved problem back to the original data, and measures it there. */
export function restore(
  { problem, reduced, backend, monitor }: Task,
  inner: Point,
  { interior, diverges, ...findings }: Findings,
): Candidate {
  const point = monitor.time("presolve", () => reduced.restore(inner));
  const measurement = monitor.time("check", () => measure(problem, point, backend));
  const completionDiverges =
    reduced.faceReduced &&
    blockNorm(point.S) > LARGE_COMPLETION * (blockNorm(reduced.liftSlack(inner.S)) + maxAbs(problem.C.value));
  return {
    ...measurement,
    point,
    error: worstError(measurement.dimacs),
    ...findings,
    faceReduced: reduced.faceReduced,
    interior: { primal: interior.primal && !reduced.faceReduced, dual: interior.dual },
    diverges: { primal: diverges.primal, dual: diverges.dual || completionDiverges },
  };
}

/** Follows the central path from one start until it is solved, refuted, stalled or stopped. */
export async function attempt(task: Task, start: StartScale): Promise<Attempt> {
  const { problem, reduced, backend, monitor } = task;
  const { tolerance } = monitor;
  const arena = backend.arena();
  try {
    const space = new BlockSpace(reduced.problem.blocks, backend, arena);
    const map = monitor.time("setup", () => new SparseMap(space, reduced.problem));
    const cost = iterationCost(map);
    const aim = tolerance * (cost < CHEAP_ITERATION ? CHEAP_AIM : AIM);
    const run = monitor.time("setup", () => {
      const C = space.zeros();
      scatter(space, C, reduced.problem.C);
      const options = {
        start: { ...start, feasible: start.feasible && !reduced.faceReduced },
        units: originalUnits(problem, reduced),
        finalGap: AIM * aim,
      };
      return new CentralPathRun(map, C, reduced.problem.b, { ...options, timer: monitor });
    });
    const unpack = ({ X, y, S }: Iterate): Point => ({
      X: space.unpack(X),
      y: new Float64Array(y),
      S: space.unpack(S),
    });
    const history = new History(tolerance);
    const rays = new RayWatch(problem, reduced, space);
    const best = unpack(run.point);
    history.record(run.measures);

    for (let count = 0; count < MOST_ITERATIONS && !monitor.stopped && run.step(); count++) {
      if (history.record(run.measures)) copyPoint(best, space, run.point);
      monitor.options.onIterate?.(reduced.restore(unpack(run.point)));
      monitor.time("check", () => rays.inspect(run));
      await monitor.tick({ phase: "solve", ...run.measures });
      if (history.least <= aim || history.stalled || rays.exact) break;
    }
    const { interior } = run;
    const curved = space.blocks.some(({ kind }) => kind === "psd");
    const diverges = {
      primal: curved && !interior.dual && history.diverges("normX"),
      dual: curved && !interior.primal && history.diverges("normS"),
    };
    // The checks need memory of their own.
    arena.release();
    const candidate = restore(task, best, {
      converged: history.least <= tolerance,
      leastFeasibleObjective: reduced.objectiveScale * history.leastFeasibleObjective,
      interior,
      diverges,
    });
    return { candidate, refutation: rays.refutation, cost };
  } finally {
    arena.release();
  }
}

function copyPoint(out: Point, space: BlockSpace, { X, y, S }: Iterate): void {
  out.y.set(y);
  for (let index = 0; index < out.X.length; index++) {
    out.X[index].set(space.block(X, index));
    out.S[index].set(space.block(S, index));
  }
}
