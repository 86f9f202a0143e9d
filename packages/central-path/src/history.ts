import { largestError, type Measures } from "./residuals.js";

/** Below this error a run is in its last phase, where each iteration should gain a good factor. */
const LAST_PHASE = 1e-4;
/** Iterations without progress before giving up. From a poor start, mu can rise for a dozen. */
const EARLY_PATIENCE = 15;
const LATE_PATIENCE = 4;
const EARLY_PROGRESS = 0.9;
const LATE_PROGRESS = 0.7;
/** A norm diverges when it has grown by GROWTH over each of the last two falls of the error by STRIDE... */
const STRIDE = 10;
const GROWTH = 1.7;
/** ...and has passed this size, on data of unit size. */
const LARGE_NORM = 1e3;
/** An objective that converges as the 50th root of the error still has less than this many times its drift to go. */
const DRIFT_MARGIN = 10;

function infeasibility({ primalInfeasibility, dualInfeasibility }: Measures): number {
  return Math.max(primalInfeasibility, dualInfeasibility);
}

/** What a run's measures say over time: whether it still gains, and whether its iterates run off to infinity. */
export class History {
  /** The iterate with the least error so far. */
  best: Measures;
  private readonly all: Measures[];
  private idle = 0;
  private leastResidual = Infinity;
  private lateMark = Infinity;
  private readonly earlyMarks = [Infinity, Infinity, Infinity, Infinity];

  /** A `patient` run is one whose progress is slow but sure. At a duality gap, only the residuals fall. */
  constructor(
    private readonly tolerance: number,
    start: Measures,
    private readonly patient: boolean,
    private readonly seeksGap: boolean,
  ) {
    this.best = start;
    this.all = [start];
  }

  get least(): number {
    return largestError(this.best);
  }

  /** Returns whether this iterate is the best so far. */
  record(measures: Measures): boolean {
    const error = largestError(measures);
    const residual = infeasibility(measures);
    const nearsFeasible =
      this.seeksGap &&
      residual < EARLY_PROGRESS * this.leastResidual &&
      residual > this.tolerance / STRIDE ** 3;
    if (nearsFeasible) this.leastResidual = residual;
    this.idle = this.gains(measures, error) || nearsFeasible ? 0 : this.idle + 1;
    this.all.push(measures);
    if (error < this.least) this.best = measures;
    return this.best === measures;
  }

  get stalled(): boolean {
    const patience = this.least < LAST_PHASE ? LATE_PATIENCE : EARLY_PATIENCE;
    if (this.patient) return this.idle >= Math.max(patience, 2 * LATE_PATIENCE);
    return this.idle >= (this.least <= this.tolerance ? 1 : patience);
  }

  /** The least objective of any X that was feasible to the tolerance, and the greatest of any y likewise. */
  feasibleObjectives(dualTolerance: number): [number, number] {
    const { all, tolerance } = this;
    return [
      Math.min(...all.map((at) => (at.primalInfeasibility <= tolerance ? at.objective : Infinity))),
      Math.max(...all.map((at) => (at.dualInfeasibility <= dualTolerance ? at.dualObjective : -Infinity))),
    ];
  }

  /**
   * The objective at the end of a run that became feasible is at least the dual's optimal value, and the dual
   * objective at most the primal's. Each gets a margin of many times what it moved while the residuals lost their last digits.
   */
  settledObjectives(): [number, number] {
    const end = this.all.findLastIndex((at) => infeasibility(at) <= this.tolerance);
    const last = this.all[end];
    const earlier =
      last && this.all.slice(0, end).findLast((at) => infeasibility(at) >= STRIDE ** 2 * infeasibility(last));
    if (!earlier) return [Infinity, -Infinity];
    const margin = (key: "objective" | "dualObjective"): number =>
      DRIFT_MARGIN * Math.abs(last[key] - earlier[key]);
    return [last.objective + margin("objective"), last.dualObjective - margin("dualObjective")];
  }

  /** Whether this norm was growing as a power of 1 / error on the way to the best iterate. */
  diverges(norm: "normX" | "normS"): boolean {
    let later = this.best;
    if (!(later[norm] > LARGE_NORM)) return false;
    let strides = 0;
    for (let at = this.all.indexOf(later) - 1; at >= 0 && strides < 2; at--) {
      const earlier = this.all[at];
      if (largestError(earlier) < STRIDE * largestError(later)) continue;
      if (later[norm] < GROWTH * earlier[norm]) return false;
      later = earlier;
      strides++;
    }
    return strides === 2;
  }

  private gains(measures: Measures, error: number): boolean {
    if (Math.min(error, this.least) < LAST_PHASE) {
      if (!(error < LATE_PROGRESS * this.lateMark)) return false;
      this.lateMark = error;
      return true;
    }
    // On an infeasible problem, progress is an objective that runs away.
    const runaway = 1 / Math.max(1, measures.dualObjective, -measures.objective);
    let gained = false;
    [error, measures.mu, Math.max(infeasibility(measures), this.tolerance), runaway].forEach((value, i) => {
      if (!(value < EARLY_PROGRESS * this.earlyMarks[i])) return;
      this.earlyMarks[i] = value;
      gained = true;
    });
    return gained;
  }
}
