import { type DiagnosedResult, solveWith } from "@sdproj/central-path";
import { estimateMemory, norm, type Rescaling, requireMemory } from "@sdproj/ipm";
import type { Point, ProjectResult } from "@sdproj/model";
import { relativeError, requestedSides, type Side, sideOf } from "../aim.js";
import { fallBack } from "../fall-back.js";
import type { Job } from "../job.js";
import { type Findings, measured, measuredAsItIs, report } from "../report.js";
import type { SetShape, Sets } from "../sets.js";
import { noteSteps } from "../steps.js";
import { isTimeUp } from "../time-up.js";
import { Analysis } from "./analysis.js";
import { chooseUnits } from "./choose-units.js";
import { dikinBound } from "./dikin-bound.js";
import { projectRescaled, rescaledAim } from "./rescaled-set.js";
import { secondOpinion } from "./second-opinion.js";

/** The block matrices, and the matrices of the Schur matrix's size, that an analysis holds at its peak. */
const MATRICES = 45;
const SCHUR_MATRICES = 2;
/** The norm of target that an analysis prepares for, when it cannot know the targets to come. */
const ANY_TARGET = 1e4;
const NOISE_WARNING =
  " Eigenvalues below about 1e-10 of the largest were taken as zero; taking every digit of the data as exact may give another answer.";

/** The solution sets of a problem that has no independent parts, found in units that suit it. */
export class ConnectedSets implements Sets {
  private constructor(
    private readonly analysis: Analysis,
    readonly rescaling: Rescaling | undefined,
    private readonly hasMixedUnits: boolean,
    /** An ordinary solve, kept for the next target. */
    private solved: DiagnosedResult | undefined,
  ) {}

  /** `job` gives the problem, and its target if that is the only one to come. `keepsMixedUnits` forbids rescaling. */
  static async find(job: Job, isOnlyTarget: boolean, keepsMixedUnits = false): Promise<ConnectedSets> {
    const { problem, backend, options, monitor } = job;
    requireMemory(backend, estimateMemory(problem, MATRICES, SCHUR_MATRICES));
    noteSteps(monitor, "identify");
    const { rescaling, solved } = keepsMixedUnits ? {} : await chooseUnits(job);
    const sides = requestedSides(options);
    const targetNorm = (side: Side): number =>
      norm((rescaling ? rescaledAim(job.aim(side), rescaling.factors(side)) : job.aim(side)).target);
    const reach = isOnlyTarget ? Math.max(1, ...sides.map(targetNorm)) : ANY_TARGET;
    const analysis = new Analysis(rescaling?.problem ?? problem, backend, monitor, reach);
    const sets = new ConnectedSets(
      analysis,
      rescaling,
      keepsMixedUnits || rescaling !== undefined,
      monitor.stopped ? undefined : solved,
    );
    const find = (): Promise<void> => analysis.find(sides, { keepCosts: rescaling !== undefined });
    try {
      // Beside huge numbers the sets would look sound to rounding, so the ordinary solve has the last word.
      const hasNoOptimum =
        solved?.certificate || (solved?.pathology && solved.pathology !== "dual_unattained");
      if (!hasNoOptimum)
        await monitor.time("faces", () => monitor.within((point) => sets.restore(point), find));
      return sets;
    } catch (error) {
      analysis.release();
      throw error;
    }
  }

  shape(side: Side): SetShape {
    const shape = this.analysis.setOf(side)?.shape;
    return shape?.decided
      ? { dimension: shape.dimension, rank: shape.rank }
      : { dimension: null, rank: null };
  }

  async project(job: Job): Promise<ProjectResult> {
    const { analysis, rescaling } = this;
    const { attainment } = analysis;
    const { options, monitor } = job;
    if (!analysis.point) return fallBack(job, await this.solve(job));
    const start = this.restore(analysis.point);
    const isLate = (): boolean => isTimeUp(monitor, job.problem);
    if (analysis.isUnfinished && isLate())
      return report(job, { point: measuredAsItIs(job, start), findings: {} });
    const values = { primal: sideOf(start, "primal"), dual: sideOf(start, "dual") };
    const findings: Findings = {};
    for (const side of requestedSides(options)) {
      const set = analysis.setOf(side);
      findings[side] = { unattained: attainment.isUnattained(side) };
      if (!set || isLate()) continue;
      noteSteps(monitor, "nearest");
      const aim = job.aim(side);
      const answer = await monitor.time("project", () =>
        rescaling ? projectRescaled(set, rescaling.factors(side), aim, monitor) : set.project(aim, monitor),
      );
      values[side] = answer.value;
      if (set.shape.decided)
        findings[side] = { errorEstimate: relativeError(aim, answer), ...this.shape(side) };
    }
    const first = { point: measured(job, values.primal, values.dual), findings };
    const result = report(job, first);
    if (analysis.ignoredNoise) result.message += NOISE_WARNING;
    const complete =
      result.status === "optimal" || (result.primal?.status === "optimal" && attainment.dualIsRefuted);
    if (complete ? !attainment.gapIsPossible : monitor.stopped) return result;

    const bounded = !complete && !this.hasMixedUnits && analysis.deepest && dikinBound(job, analysis.deepest);
    if (bounded) {
      noteSteps(monitor, "dikin-bound");
      return report(job, bounded);
    }
    noteSteps(monitor, "plain-solve");
    const solved = await this.solve(job);
    if (solved.certificate) return fallBack(job, solved);
    // The regularized path works in the units given, and its estimate means nothing where those are mixed.
    const open = requestedSides(options).filter((side) => side === "primal" || !attainment.dualIsRefuted);
    return fallBack(job, solved, this.hasMixedUnits ? first : await secondOpinion(job, first, open));
  }

  release(): void {
    this.analysis.release();
  }

  private restore(point: Point): Point {
    return this.rescaling?.restore(point) ?? point;
  }

  private async solve({ problem, backend, monitor }: Job): Promise<DiagnosedResult> {
    const solved = this.solved ?? (await solveWith(problem, backend, monitor));
    if (!monitor.stopped) this.solved = solved;
    return structuredClone(solved);
  }
}
