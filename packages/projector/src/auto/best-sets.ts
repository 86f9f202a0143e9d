import type { Monitor } from "@sdproj/ipm";
import { SIDES, type Side } from "../aim.js";
import type { Rows } from "../face/rows.js";
import { isTimeUp } from "../time-up.js";
import { DualSet } from "./dual-set.js";
import type { Optimum } from "./optimum.js";
import { PrimalSet } from "./primal-set.js";
import type { SideSet } from "./side-set.js";

/** An eigenvalue this small beside the norm of X, or of S, counts as zero. */
const DATA_NOISE = 1e-10;
/** A set known to this error is likely to have the right ranks, if not yet the accuracy. */
export const PLAUSIBLE = 1e-4;
/** No set is asked to be known better than this. */
export const ROUNDING = 1e-12;

/** The best description of each solution set that any optimum has given so far. */
export class BestSets {
  readonly sets: Partial<Record<Side, SideSet>> = {};
  /** The optimum that gave the latest of them. */
  optimum: Optimum | undefined;

  /** Whether the path went on to show structure that was put down to rounding in the data. */
  ignoredNoise = false;

  /** `targetNorm` is how far away targets may be, beside the size of the answer. A set's angle counts that many times. */
  constructor(
    private readonly rows: Rows,
    private readonly targetNorm: number,
  ) {}

  knows(sides: Side[], error: number): boolean {
    return sides.every((side) => errorOf(this.sets[side], 1) <= error);
  }

  /** As `knows`, but well enough for distant targets too, or else to rounding. */
  suffices(sides: Side[], error: number): boolean {
    return sides.every(
      (side) => errorOf(this.sets[side], Math.min(this.targetNorm, Math.max(1, error / ROUNDING))) <= error,
    );
  }

  /** Builds the sets that are not yet known to `goal`, and keeps the better. Returns whether any error halved. */
  consider(optimum: Optimum, sides: Side[], goal: number, monitor: Monitor): boolean {
    let improved = false;
    for (const side of sides) {
      if (this.optimum && isTimeUp(monitor, this.rows.problem)) break;
      if (this.suffices([side], goal)) continue;
      const before = errorOf(this.sets[side], this.targetNorm);
      const set = monitor.time("sets", () => this.build(optimum, side));
      improved ||= errorOf(set, this.targetNorm) < before / 2;
      if (errorOf(set, this.targetNorm) < before) {
        this.sets[side]?.release();
        this.sets[side] = set;
        this.optimum = optimum;
      } else set.release();
    }
    return improved;
  }

  /**
   * Followed far enough, the path resolves eigenvalues that are only rounding in the problem's data, and the
   * sets jump. So the first good sets stand, if all that they overlooked in psd blocks was that small.
   */
  wouldLoseToNoise(next: Optimum, sides: Side[]): boolean {
    const { optimum } = this;
    if (!optimum || optimum.complementarity > DATA_NOISE || !this.knows(sides, PLAUSIBLE)) return false;
    const jumps = SIDES.some((side) => next.ranges[side].psdRank !== optimum.ranges[side].psdRank);
    // A jump that explains none of the complementarity is the path's own rounding.
    this.ignoredNoise ||= jumps && next.complementarity < optimum.complementarity / 100;
    return jumps;
  }

  release(): void {
    for (const set of Object.values(this.sets)) set.release();
  }

  private build(optimum: Optimum, side: Side): SideSet {
    const arena = this.rows.space.backend.arena();
    try {
      return new (side === "primal" ? PrimalSet : DualSet)(this.rows, optimum, arena);
    } catch (error) {
      arena.release();
      throw error;
    }
  }
}

/** A set whose dimension is undecided is not plausible, however steady it is. */
function errorOf(set: SideSet | undefined, targetNorm: number): number {
  if (!set) return Number.POSITIVE_INFINITY;
  const { decided, offset, angle } = set.shape;
  return offset + targetNorm * angle + (decided ? 0 : 2 * PLAUSIBLE);
}
