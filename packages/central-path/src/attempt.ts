import { BlockSpace, type Iterate, SparseMap, scatter } from "@sdproj/ipm";
import type { Point } from "@sdproj/model";
import { type Candidate, restore, type Task } from "./candidate.js";
import { iterationCost } from "./cost.js";
import { DoubleDoubleRun } from "./double-double-run.js";
import { History } from "./history.js";
import { RayWatch, type Refutation } from "./rays.js";
import { CentralPathRun } from "./run.js";
import type { StartScale } from "./start.js";
import { originalUnits } from "./units.js";

export interface Plan extends StartScale {
  /** Whether to work in double-double arithmetic. */
  readonly doubleDouble?: boolean;
  /** Whether to go on while the residuals fall, even if the objectives stay apart. */
  readonly seeksGap?: boolean;
}

export interface Attempt {
  readonly candidate: Candidate;
  readonly refutation?: Refutation;
  /** Whether the refutation holds to rounding, and not just to a tolerance. */
  readonly exact: boolean;
  /** The work of one iteration in doubles. */
  readonly cost: number;
}

/** Runs aim this far below the tolerance, so that each objective is within it too, and not just their gap. */
const AIM = 0.25;
/** Where an iteration costs less than this, two more digits are worth one or two more of them. */
const CHEAP_ITERATION = 2e7;
const CHEAP_AIM = 0.01;
/** A start from which the run is this slow is better exchanged for another. */
const MOST_ITERATIONS = 100;

/** Follows the central path from one start until it is solved, refuted, stalled or stopped. */
export async function attempt(task: Task, plan: Plan): Promise<Attempt> {
  const { problem, reduced, backend, monitor } = task;
  const { tolerance } = monitor;
  const arena = backend.arena();
  try {
    const space = new BlockSpace(reduced.problem.blocks, backend, arena);
    const map = monitor.time("setup", () => new SparseMap(space, reduced.problem));
    const cost = iterationCost(map);
    const aim = task.tightening * tolerance * (cost < CHEAP_ITERATION ? CHEAP_AIM : AIM);
    const run = monitor.time("setup", () => {
      const C = space.zeros();
      scatter(space, C, reduced.problem.C);
      // From a feasible start the dual residual is removed at once, which would hide a lack of interior there.
      const start = { ...plan, feasible: plan.feasible && !reduced.faceReduced };
      const options = { start, units: originalUnits(problem, reduced), finalGap: AIM * aim, timer: monitor };
      return new (plan.doubleDouble ? DoubleDoubleRun : CentralPathRun)(map, C, reduced.problem.b, options);
    });
    const history = new History(tolerance, run.measures, plan.doubleDouble ?? false, plan.seeksGap ?? false);
    const rays = new RayWatch(problem, reduced, space);
    const best = unpack(space, run.point);

    for (let count = 0; count < MOST_ITERATIONS && !monitor.stopped && run.step(); count++) {
      if (history.record(run.measures)) copyPoint(best, space, run.point);
      monitor.onIterate?.(reduced.restore(unpack(space, run.point)));
      monitor.time("check", () => rays.inspect(run));
      await monitor.tick({ phase: "solve", ...run.measures });
      if (history.least <= aim || history.stalled || rays.exact) break;
    }
    // The checks need memory of their own.
    arena.release();

    const { interior } = run;
    const curved = space.blocks.some(({ kind }) => kind === "psd");
    const diverges = {
      primal: curved && !interior.dual && history.diverges("normX"),
      dual: curved && !interior.primal && history.diverges("normS"),
    };
    const { objectiveScale } = reduced;
    const objectives = history.feasibleObjectives(tolerance * Math.min(1, objectiveScale));
    const [least, greatest] = objectives.map((value) => objectiveScale * value);
    const [dualValueAtMost, primalValueAtLeast] = history
      .settledObjectives()
      .map((value) => objectiveScale * value);
    const evidence = {
      interior,
      leastObjective: least,
      greatestDualObjective: greatest,
      dualValueAtMost,
      primalValueAtLeast,
    };
    const course = { converged: history.least <= tolerance, diverges, evidence };
    const candidate = restore(task, best, course, history.best.normX, history.best.normS);
    return { candidate, refutation: rays.refutation, exact: rays.exact, cost };
  } finally {
    arena.release();
  }
}

function unpack(space: BlockSpace, { X, y, S }: Iterate): Point {
  return { X: space.unpack(X), y: new Float64Array(y), S: space.unpack(S) };
}

function copyPoint(out: Point, space: BlockSpace, { X, y, S }: Iterate): void {
  out.y.set(y);
  for (let index = 0; index < out.X.length; index++) {
    out.X[index].set(space.block(X, index));
    out.S[index].set(space.block(S, index));
  }
}
