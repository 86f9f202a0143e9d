import { type Monitor, presolve, type ReducedProblem } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import type { Point, Problem } from "@sdproj/model";
import { SIDES, type Side } from "../aim.js";
import { Rows } from "../face/rows.js";
import { noComplementarySlack } from "./attainment.js";
import { BestSets } from "./best-sets.js";
import { findHiddenFace } from "./hidden-face.js";
import { presolvedOptimum } from "./optimum.js";
import { Search } from "./search.js";
import type { SideSet } from "./side-set.js";
import { presolvedStage, type Stage } from "./stage.js";

/** A set known to this share of the tolerance ends the search. One known to the tolerance saves a second attempt. */
const GOAL = 0.1;
/** A problem with fewer operations an iteration than this is followed until rounding, which distant targets need. */
const SMALL = 1e7;
const THOROUGH = { goal: 1e-12, enough: 1e-10 };
/** Each step of facial reduction builds on the errors of the last. */
const MOST_HIDDEN_FACES = 3;

/** A problem's two solution sets, as far as they could be found. */
export class Analysis {
  /** Whether small errors could hide a duality gap: X was confined to a face, and y may have no interior either. */
  gapIsPossible = false;
  private readonly best: BestSets;
  private readonly diverged: Record<Side, boolean> = { primal: false, dual: false };
  private latest: Point | undefined;
  private tolerance = 0;
  private readonly arena: Arena;
  private readonly rows: Rows;

  constructor(
    private readonly problem: Problem,
    private readonly backend: Backend,
  ) {
    this.arena = backend.arena();
    this.rows = new Rows(problem, backend, this.arena);
    this.best = new BestSets(this.rows);
  }

  /** The best optimum, or failing that the latest iterate. Missing when presolve proved the problem infeasible. */
  get point(): Point | undefined {
    return this.best.optimum?.point ?? this.latest;
  }

  setOf(side: Side): SideSet | undefined {
    return this.isUnattained(side) ? undefined : this.best.sets[side];
  }

  isUnattained(side: Side): boolean {
    return this.diverged[side] && !this.best.knows([side], this.tolerance);
  }

  async find(sides: Side[], monitor: Monitor): Promise<void> {
    const { problem, backend, best } = this;
    this.tolerance = monitor.tolerance;
    const reduced = monitor.time("presolve", () => presolve(problem, backend));
    if (reduced.kind === "infeasible") return;
    const faceReduced = await this.explore(reduced, sides, MOST_HIDDEN_FACES, monitor);
    if (!faceReduced || !sides.includes("dual") || !best.optimum || monitor.stopped) return;
    const sure = best.knows(["primal"], monitor.tolerance);
    if (sure && noComplementarySlack(this.rows, best.optimum)) this.diverged.dual = true;
    if (this.isUnattained("dual")) return;
    const whole = monitor.time("presolve", () => presolve(problem, backend, { reduceFace: false }));
    if (whole.kind === "reduced") await this.explore(whole, ["dual"], 0, monitor);
    if (best.knows(["dual"], monitor.tolerance)) this.gapIsPossible = false;
  }

  release(): void {
    this.best.release();
    this.arena.release();
  }

  /** Searches a presolved problem, on ever smaller faces where that helps. Returns whether it ended on a face. */
  private async explore(
    reduced: ReducedProblem,
    sides: Side[],
    depth: number,
    monitor: Monitor,
  ): Promise<boolean> {
    const curved = this.problem.blocks.some(({ kind, size }) => kind === "psd" && size > 1);
    if (reduced.solution) {
      this.gapIsPossible ||= curved && reduced.faceReduced;
      const optimum = presolvedOptimum(reduced, reduced.solution);
      this.best.consider(optimum, reduced.faceReduced ? ["primal"] : sides, 0, monitor);
      return reduced.faceReduced;
    }
    const small = iterationCost(reduced.problem) < SMALL;
    const arena = this.backend.arena();
    try {
      let stage = presolvedStage(reduced, this.backend, arena);
      for (let left = curved ? depth : 0; ; left--) {
        const search = new Search(stage, monitor, small);
        const wanted = stage.faceReduced ? (["primal"] as Side[]) : sides;
        const smaller = await this.search(stage, search, wanted, left > 0, monitor);
        for (const side of SIDES) this.diverged[side] ||= search.growth.diverged[side];
        if (stage.faceReduced) this.gapIsPossible = curved && !search.interior.dual;
        if (!this.best.optimum) this.latest = stage.restore(search.point);
        if (!smaller) return stage.faceReduced;
        stage = smaller;
      }
    } finally {
      arena.release();
    }
  }

  /** Makes attempts until the sets are known. Returns a smaller stage instead, if that is what they need. */
  private async search(
    stage: Stage,
    search: Search,
    sides: Side[],
    mayReduce: boolean,
    monitor: Monitor,
  ): Promise<Stage | undefined> {
    const { best } = this;
    const { goal, enough } = search.eager
      ? THOROUGH
      : { goal: GOAL * monitor.tolerance, enough: monitor.tolerance };
    let reducible = mayReduce;
    for await (const attempt of search.attempts()) {
      for await (const found of attempt) {
        const optimum = stage.lift(found);
        if (best.wouldLoseToNoise(optimum, sides, monitor)) return undefined;
        const improved = best.consider(optimum, sides, goal, monitor);
        if (best.knows(sides, improved ? goal : enough)) return undefined;
      }
      if (monitor.stopped || best.knows(sides, enough)) break;
      if (reducible && !search.interior.primal && !best.knows(sides, monitor.tolerance)) {
        const smaller = await findHiddenFace(stage, monitor);
        if (smaller) return smaller;
        reducible = false;
      }
    }
    return undefined;
  }
}

function iterationCost({ blocks, b }: Problem): number {
  return blocks.reduce(
    (sum, { kind, size }) => sum + (kind === "psd" ? 30 * size ** 3 : size),
    b.length ** 3,
  );
}
