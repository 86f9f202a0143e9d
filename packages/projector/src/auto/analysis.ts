import { type Monitor, presolve, type ReducedProblem } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import type { Point, Problem } from "@sdproj/model";
import { SIDES, type Side } from "../aim.js";
import { Rows } from "../face/rows.js";
import { ESTIMATE_ALLOWANCE } from "../report.js";
import { noComplementarySlack } from "./attainment.js";
import { DualSet } from "./dual-set.js";
import { type Optimum, presolvedOptimum } from "./optimum.js";
import { PrimalSet } from "./primal-set.js";
import { Search } from "./search.js";
import type { SideSet } from "./side-set.js";

/** A set known to this share of the tolerance ends the search. One known to the tolerance saves a second attempt. */
const GOAL = 0.1;
/** A problem with fewer operations an iteration than this is followed until rounding, which distant targets need. */
const SMALL = 1e7;
const THOROUGH = { goal: 1e-12, enough: 1e-10 };
/** An eigenvalue this small beside the norm of X, or of S, counts as zero. */
const DATA_NOISE = 1e-10;

/** A problem's two solution sets, as far as they could be found. */
export class Analysis {
  readonly sets: Partial<Record<Side, SideSet>> = {};
  readonly unattained: Partial<Record<Side, boolean>> = {};
  /** The best optimum, or failing that the latest iterate. Missing when presolve proved the problem infeasible. */
  point: Point | undefined;
  private optimum: Optimum | undefined;
  private readonly arena: Arena;
  private cachedRows: Rows | undefined;

  constructor(
    readonly problem: Problem,
    private readonly backend: Backend,
  ) {
    this.arena = backend.arena();
  }

  async find(sides: Side[], monitor: Monitor): Promise<void> {
    const { problem, backend } = this;
    const reduced = monitor.time("presolve", () => presolve(problem, backend));
    if (reduced.kind === "infeasible") return;
    if (!reduced.faceReduced) return this.search(reduced, sides, monitor);

    // Confining X to a face frees y, so the smaller problem tells of X alone.
    await this.search(reduced, ["primal"], monitor);
    if (!sides.includes("dual") || !this.optimum || monitor.stopped) return;
    this.unattained.dual ||= noComplementarySlack(this.rows, this.optimum);
    if (this.unattained.dual) return;
    const whole = monitor.time("presolve", () => presolve(problem, backend, { reduceFace: false }));
    if (whole.kind === "reduced") await this.search(whole, ["dual"], monitor);
  }

  release(): void {
    for (const set of Object.values(this.sets)) set.release();
    this.arena.release();
  }

  private get rows(): Rows {
    this.cachedRows ??= new Rows(this.problem, this.backend, this.arena);
    return this.cachedRows;
  }

  private async search(reduced: ReducedProblem, sides: Side[], monitor: Monitor): Promise<void> {
    if (reduced.solution)
      return this.consider(presolvedOptimum(reduced, reduced.solution), sides, 0, monitor);
    const small = iterationCost(reduced.problem) < SMALL;
    const { goal, enough } = small ? THOROUGH : { goal: GOAL * monitor.tolerance, enough: monitor.tolerance };
    const knownTo = (error: number): boolean => sides.every((side) => this.errorOf(side) <= error);
    const arena = this.backend.arena();
    try {
      const search = new Search(reduced, this.backend, arena, monitor, small);
      for await (const attempt of search.attempts()) {
        for await (const optimum of attempt) {
          if (this.findsOnlyNoise(optimum, sides, monitor)) return;
          const before = sides.map((side) => this.errorOf(side));
          this.consider(optimum, sides, goal, monitor);
          const improved = sides.some((side, at) => this.errorOf(side) < before[at] / 2);
          if (knownTo(goal) || (!improved && knownTo(enough))) return;
        }
        if (monitor.stopped || knownTo(enough)) break;
      }
      this.point ??= search.point;
      for (const side of SIDES) {
        if (search.growth.diverged[side] && this.errorOf(side) > monitor.tolerance)
          this.unattained[side] = true;
      }
    } finally {
      arena.release();
    }
  }

  /** Builds the sets that are not yet known to `goal`, and keeps those that are better than before. */
  private consider(optimum: Optimum, sides: Side[], goal: number, monitor: Monitor): void {
    for (const side of sides) {
      if (this.errorOf(side) <= goal) continue;
      const arena = this.backend.arena();
      try {
        const set = monitor.time(
          "sets",
          () => new (side === "primal" ? PrimalSet : DualSet)(this.rows, optimum, arena),
        );
        if ((globalThis as any).DBG)
          console.log("  set", side, set.rank, set.slice, set.error, optimum.ranges[side].angle);
        if (!(errorOf(set) < this.errorOf(side))) {
          set.release();
          continue;
        }
        this.sets[side]?.release();
        this.sets[side] = set;
        this.optimum = optimum;
        this.point = optimum.point;
      } catch (error) {
        arena.release();
        throw error;
      }
    }
  }

  /**
   * Followed far enough, the path resolves eigenvalues that are only rounding in the problem's data, and the
   * sets jump. So the first good sets stand, if all that they overlooked in psd blocks was that small.
   */
  private findsOnlyNoise(next: Optimum, sides: Side[], { tolerance }: Monitor): boolean {
    const { optimum } = this;
    const good = sides.every((side) => this.errorOf(side) <= ESTIMATE_ALLOWANCE * tolerance);
    if (!optimum || !good || optimum.leak > DATA_NOISE) return false;
    return SIDES.some((side) => next.ranges[side].psdRank !== optimum.ranges[side].psdRank);
  }

  private errorOf(side: Side): number {
    const set = this.sets[side];
    return set ? errorOf(set) : Number.POSITIVE_INFINITY;
  }
}

/** Any set whose dimension is decided ranks above any whose is not. */
function errorOf({ error, slice }: SideSet): number {
  return slice.decided ? error : 1 + error;
}

function iterationCost({ blocks, b }: Problem): number {
  return blocks.reduce(
    (sum, { kind, size }) => sum + (kind === "psd" ? 30 * size ** 3 : size),
    b.length ** 3,
  );
}
