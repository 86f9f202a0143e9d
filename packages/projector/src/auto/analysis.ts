import { type Monitor, maxAbs, presolve, type ReducedProblem } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import type { Point, Problem } from "@sdproj/model";
import type { Side } from "../aim.js";
import { Rows } from "../face/rows.js";
import { noteSteps } from "../steps.js";
import { isSmall, isTimeUp } from "../time-up.js";
import { noComplementarySlack } from "./attainment.js";
import { BestSets, PLAUSIBLE, ROUNDING } from "./best-sets.js";
import { findHiddenFace } from "./hidden-face.js";
import { presolvedOptimum } from "./optimum.js";
import { Search } from "./search.js";
import type { SideSet } from "./side-set.js";
import { presolvedStage, type Stage } from "./stage.js";

/** A set known to this share of the tolerance ends the search. One known to the tolerance saves a second attempt. */
const GOAL = 0.1;
/** A small problem is followed until rounding, which distant targets need. */
const THOROUGH = { goal: ROUNDING, enough: 1e-10 };
/** Each step of facial reduction builds on the errors of the last. */
const MOST_HIDDEN_FACES = 3;

/** A problem's two solution sets, as far as they could be found. */
export class Analysis {
  /** Whether small errors could hide a duality gap: X was confined to a face, and y may have no interior either. */
  gapIsPossible = false;
  /** Whether y was shown by linear algebra, and not only by its growth, to have no optimum. */
  dualIsRefuted = false;
  private readonly best: BestSets;
  private readonly diverged: Record<Side, boolean> = { primal: false, dual: false };
  private latest: Point | undefined;
  private tolerance = 0;
  private readonly arena: Arena;
  private readonly rows: Rows;
  /** False for a linear program, which has neither duality gaps nor optima that are not attained. */
  private readonly curved: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly backend: Backend,
    lever: number,
  ) {
    this.arena = backend.arena();
    this.rows = new Rows(problem, backend, this.arena);
    this.curved = problem.blocks.some(({ kind, size }) => kind === "psd" && size > 1);
    this.best = new BestSets(this.rows, lever);
  }

  /** The best optimum, or failing that the latest iterate. Missing when presolve proved the problem infeasible. */
  get point(): Point | undefined {
    return this.best.optimum?.point ?? this.latest;
  }

  /** The latest iterate, if no optimum was found. It is inside the cones. */
  get iterate(): Point | undefined {
    return this.best.optimum ? undefined : this.latest;
  }

  get ignoredNoise(): boolean {
    return this.best.ignoredNoise;
  }

  setOf(side: Side): SideSet | undefined {
    return this.isUnattained(side) ? undefined : this.best.sets[side];
  }

  isUnattained(side: Side): boolean {
    // With no objective, y = 0 is optimal, however the path behaves.
    if (!this.curved || (side === "dual" && maxAbs(this.rows.C) === 0)) return false;
    return (
      (this.diverged[side] || (side === "dual" && this.dualIsRefuted)) &&
      !this.best.knows([side], this.tolerance)
    );
  }

  async find(sides: Side[], monitor: Monitor): Promise<void> {
    const { problem, backend } = this;
    this.tolerance = monitor.tolerance;
    const reduced = monitor.time("presolve", () => presolve(problem, backend));
    if (reduced.kind === "infeasible") return;
    await this.explore(reduced, sides, MOST_HIDDEN_FACES, monitor);
    if (reduced.faceReduced && this.best.optimum && this.stillNeedsDual(sides, monitor)) {
      noteSteps(monitor, "unreduced-dual");
      const whole = monitor.time("presolve", () => presolve(problem, backend, { reduceFace: false }));
      if (whole.kind === "reduced") await this.explore(whole, ["dual"], 0, monitor);
    }
    if (this.best.knows(["dual"], monitor.tolerance)) this.gapIsPossible = false;
  }

  release(): void {
    this.best.release();
    this.arena.release();
  }

  /** After X was found on a face: whether y is wanted, and can have an optimum. */
  private stillNeedsDual(sides: Side[], monitor: Monitor): boolean {
    const { best } = this;
    if (!sides.includes("dual") || monitor.stopped) return false;
    if (this.curved && best.optimum && best.knows(["primal"], monitor.tolerance)) {
      this.dualIsRefuted ||= noComplementarySlack(this.rows, best.optimum);
    }
    return !this.dualIsRefuted;
  }

  private async explore(
    reduced: ReducedProblem,
    sides: Side[],
    depth: number,
    monitor: Monitor,
  ): Promise<void> {
    if (reduced.solution) {
      this.gapIsPossible ||= this.curved && reduced.faceReduced;
      const optimum = presolvedOptimum(reduced, reduced.solution);
      this.best.consider(optimum, reduced.faceReduced ? ["primal"] : sides, 0, monitor);
      return;
    }
    const arena = this.backend.arena();
    try {
      const stage = presolvedStage(reduced, this.backend, arena);
      await this.searchStage(stage, sides, this.curved ? depth : 0, monitor);
    } finally {
      arena.release();
    }
  }

  /** Makes attempts until the sets are known, and goes on to a smaller face when the first falls short. */
  private async searchStage(stage: Stage, wanted: Side[], depth: number, monitor: Monitor): Promise<void> {
    const { best } = this;
    const { tolerance } = monitor;
    const sides: Side[] = stage.faceReduced ? ["primal"] : wanted;
    const small = isSmall(stage.rows.problem);
    const { goal, enough } = small
      ? THOROUGH
      : { goal: this.curved ? GOAL * tolerance : ROUNDING, enough: tolerance };
    const search = new Search(stage, monitor, small);
    let reducible = depth > 0;
    const reduce = async (): Promise<boolean> => {
      if (!reducible || search.interior.primal || monitor.stopped) return false;
      reducible = false;
      noteSteps(monitor, "facial-reduction");
      const smaller = await findHiddenFace(stage, monitor);
      if (smaller) await this.searchStage(smaller, sides, depth - 1, monitor);
      return best.knows(["primal"], tolerance) && !this.stillNeedsDual(sides, monitor);
    };

    for await (const attempt of search.attempts()) {
      if (stage.faceReduced) this.gapIsPossible = this.curved && !search.interior.dual;
      let stations = 0;
      for await (const found of attempt) {
        if (isTimeUp(monitor, this.problem)) break;
        stations++;
        // A small problem tries everything else first, because a face that is found by number adds its own error.
        const { diverged, dualIsRestless } = search.growth;
        if (!found && (diverged.dual || (dualIsRestless && !small)) && (await reduce())) return;
        if (!found) continue;
        const optimum = stage.lift(found);
        if (best.wouldLoseToNoise(optimum, sides)) break;
        const improved = best.consider(optimum, sides, goal, monitor);
        if (best.suffices(sides, improved ? goal : enough)) return;
      }
      if (monitor.stopped || best.suffices(sides, enough)) break;
      if (stations === 0 && !small && (await reduce())) return;
    }
    if (!best.knows(sides, small ? PLAUSIBLE : tolerance) && (await reduce())) return;
    // A strictly feasible point on one side proves that the other has an optimum.
    this.diverged.primal ||= search.growth.diverged.primal && !search.interior.dual;
    this.diverged.dual ||= search.growth.diverged.dual && !search.interior.primal;
    if (!best.optimum) this.latest ??= stage.restore(search.point);
  }
}
