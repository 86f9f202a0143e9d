import type { Monitor, ReducedProblem } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import { ESTIMATE_ALLOWANCE, type Point } from "@sdproj/model";
import type { Side } from "../aim.js";
import { noteSteps } from "../steps.js";
import { isSmall, isTimeUp } from "../time-up.js";
import type { Attainment } from "./attainment.js";
import { type BestSets, PLAUSIBLE, ROUNDING } from "./best-sets.js";
import type { CentralPoint } from "./dikin-bound.js";
import { findHiddenFace } from "./hidden-face.js";
import { presolvedOptimum } from "./optimum.js";
import { Search } from "./search.js";
import { presolvedStage, type Stage } from "./stage.js";

/** A set known to this share of the tolerance ends the search. One known to the tolerance saves a second attempt. */
const GOAL = 0.1;
/** A set whose error, at the most distant target, is this many tolerances leaves room in the estimate for the rest. */
const SERVED = ESTIMATE_ALLOWANCE / 2;
/** A small problem is followed until rounding, which distant targets need. */
const THOROUGH = { goal: ROUNDING, enough: 1e-10 };

/** Searches a presolved problem, and then ever smaller faces of it, for optima that improve the best sets. */
export class FaceSearch {
  /** The iterate at which the first search that found no optimum ended. */
  lastIterate: Point | undefined;
  /** The furthest point of a search on the whole cone that left the sets unknown. */
  deepest: CentralPoint | undefined;

  constructor(
    private readonly best: BestSets,
    private readonly attainment: Attainment,
    private readonly backend: Backend,
    private readonly monitor: Monitor,
  ) {}

  /** `depth` is the most steps of facial reduction. */
  async search(reduced: ReducedProblem, sides: Side[], depth: number): Promise<void> {
    const { attainment } = this;
    if (reduced.solution) {
      attainment.gapIsPossible ||= attainment.isNonlinear && reduced.faceReduced;
      const optimum = presolvedOptimum(reduced, reduced.solution);
      this.best.consider(optimum, reduced.faceReduced ? ["primal"] : sides, 0, this.monitor);
      return;
    }
    const arena = this.backend.arena();
    try {
      const stage = presolvedStage(reduced, this.backend, arena);
      await this.searchStage(stage, sides, attainment.isNonlinear ? depth : 0);
    } finally {
      arena.release();
    }
  }

  /** Makes attempts until the sets are known, and goes on to a smaller face when the first falls short. */
  private async searchStage(stage: Stage, wanted: Side[], depth: number): Promise<void> {
    const { best, attainment, monitor } = this;
    const { tolerance } = monitor;
    const sides: Side[] = stage.faceReduced ? ["primal"] : wanted;
    const small = isSmall(stage.rows.problem);
    const { goal, enough } = small
      ? THOROUGH
      : { goal: attainment.isNonlinear ? GOAL * tolerance : ROUNDING, enough: tolerance };
    const search = new Search(stage, monitor, small);
    let reducible = depth > 0;
    const reduce = async (): Promise<boolean> => {
      if (!reducible || search.interior.primal || monitor.stopped) return false;
      reducible = false;
      noteSteps(monitor, "facial-reduction");
      const smaller = await findHiddenFace(stage, monitor);
      if (smaller) await this.searchStage(smaller, sides, depth - 1);
      return (
        best.knows(["primal"], tolerance) &&
        (!sides.includes("dual") || monitor.stopped !== undefined || !attainment.allowsDual())
      );
    };

    for await (const attempt of search.attempts()) {
      if (stage.faceReduced) attainment.gapIsPossible = attainment.isNonlinear && !search.interior.dual;
      let extrapolations = 0;
      for await (const found of attempt) {
        if (isTimeUp(monitor, stage.rows.problem)) break;
        extrapolations++;
        // A small problem tries everything else first, because a face that is found by number adds its own error.
        const { diverged, dualIsDrifting } = search.growth;
        if (!found && (diverged.dual || (dualIsDrifting && !small)) && (await reduce())) return;
        if (!found) continue;
        const optimum = stage.lift(found);
        if (best.wouldLoseToNoise(optimum, sides)) break;
        const improved = best.consider(optimum, sides, goal, monitor);
        if (best.suffices(sides, improved ? goal : enough)) return;
      }
      if (monitor.stopped || best.suffices(sides, enough)) break;
      // A costly attempt gains little on sets that are this exact, and the most distant target is still served.
      if (!small && best.knows(sides, THOROUGH.enough) && best.suffices(sides, SERVED * tolerance)) break;
      if (extrapolations === 0 && !small && (await reduce())) return;
    }
    if (!best.knows(sides, small ? PLAUSIBLE : tolerance) && (await reduce())) return;
    // A strictly feasible point on one side proves that the other has an optimum.
    attainment.diverged.primal ||= search.growth.diverged.primal && !search.interior.dual;
    attainment.diverged.dual ||= search.growth.diverged.dual && !search.interior.primal;
    if (search.deepest && !stage.faceReduced && !best.knows(sides, tolerance))
      this.deepest = {
        point: stage.restore(search.deepest.point),
        limit: stage.restore(search.deepest.limit),
      };
    if (!best.optimum) this.lastIterate ??= stage.restore(search.point);
  }
}
