import type { Monitor } from "@sdproj/ipm";
import { SIDES, type Side } from "../aim.js";
import type { Rows } from "../face/rows.js";
import { DualSet } from "./dual-set.js";
import type { Optimum } from "./optimum.js";
import { PrimalSet } from "./primal-set.js";
import type { SideSet } from "./side-set.js";

/** An eigenvalue this small beside the norm of X, or of S, counts as zero. */
const DATA_NOISE = 1e-10;
/** A set known to this error is likely to have the right ranks, if not yet the accuracy. */
export const PLAUSIBLE = 1e-4;

/** The best description of each solution set that any optimum has given so far. */
export class BestSets {
  readonly sets: Partial<Record<Side, SideSet>> = {};
  /** The optimum that gave the latest of them. */
  optimum: Optimum | undefined;

  constructor(private readonly rows: Rows) {}

  knows(sides: Side[], error: number): boolean {
    return sides.every((side) => errorOf(this.sets[side]) <= error);
  }

  /** Builds the sets that are not yet known to `goal`, and keeps the better. Returns whether any error halved. */
  consider(optimum: Optimum, sides: Side[], goal: number, monitor: Monitor): boolean {
    let improved = false;
    for (const side of sides) {
      const before = errorOf(this.sets[side]);
      if (before <= goal) continue;
      const set = monitor.time("sets", () => this.build(optimum, side));
      if ((globalThis as any).DBG) console.log("  set", side, set.shape, optimum.ranges[side].angle);
      improved ||= errorOf(set) < before / 2;
      if (errorOf(set) < before) {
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
    if (!optimum || optimum.leak > DATA_NOISE || !this.knows(sides, PLAUSIBLE)) return false;
    return SIDES.some((side) => next.ranges[side].psdRank !== optimum.ranges[side].psdRank);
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
function errorOf(set: SideSet | undefined): number {
  if (!set) return Number.POSITIVE_INFINITY;
  const { decided, offset, tilt } = set.shape;
  return offset + tilt + (decided ? 0 : 2 * PLAUSIBLE);
}
