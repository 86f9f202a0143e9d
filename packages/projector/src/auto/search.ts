import { CentralPathRun } from "@sdproj/central-path";
import { dot, type Iterate, type Monitor, norm } from "@sdproj/ipm";
import type { Point } from "@sdproj/model";
import type { Side } from "../aim.js";
import { type Extrapolation, type FollowSettings, follow } from "../follow/follow.js";
import { NtSystem } from "../follow/nt-system.js";
import { AFFORDABLE, OrthogonalFactor } from "../follow/orthogonal-factor.js";
import { coldStart, copyIterate, ownCopy, type Path, type PullSystem, toPoint } from "../follow/path.js";
import { noteSteps } from "../steps.js";
import { isInterrupted } from "../time-up.js";
import { Checkpoint } from "./checkpoint.js";
import type { CentralPoint } from "./dikin-bound.js";
import { Growth } from "./growth.js";
import type { Optimum } from "./optimum.js";
import { partitions } from "./partition.js";
import { readOptimum } from "./read-optimum.js";
import type { Stage } from "./stage.js";

/** The baseline solver's cheaper steps go to this error, and one of its points is kept from the earlier one. */
const HAND_OVER = 1e-5;
export const EARLY = 1e-2;
/** A run that goes this many iterations without halving its error is stuck, or the problem is infeasible. */
const PATIENCE = 25;
/** Below this share of its first mu, an attempt's X S is all rounding. */
const FLOOR = 1e-14;
/** The share of a face's error, which is a worst case, down to which a path on that face is followed. */
const NOISE_MARGIN = 0.1;
/** Operations in an iteration of the more accurate Newton system: too few to matter, and few enough to start over. */
const TRIVIAL = 1e7;
const REPEATABLE = 2e9;
const THOROUGH = { order: 8, thorough: true };

/** Looks for optima of the largest ranks at the end of a stage's central path. */
export class Search {
  readonly growth = new Growth();
  /** The extrapolation of the least mu that the accurate Newton system reached. */
  deepest: (CentralPoint & { readonly mu: number }) | undefined;
  private readonly path: Path;
  private readonly run: CentralPathRun;
  private readonly pool: Iterate[];
  private early: Iterate | undefined;
  private late: Iterate | undefined;
  /** Whether a partition has shown directions in which both X and S vanish. */
  private degenerate = false;

  /** An `eager` search gives every clear optimum, for a problem so small that trying each costs nothing. */
  constructor(
    private readonly stage: Pick<Stage, "path" | "dense" | "noise"> & Partial<Pick<Stage, "restore">>,
    private readonly monitor: Monitor,
    readonly eager: boolean,
    private readonly handOver = HAND_OVER,
  ) {
    this.path = stage.path;
    this.run = new CentralPathRun(this.path.map, this.path.C, this.path.b, {
      timer: monitor,
      finalGap: handOver / 10,
      start: { X: 1, S: 1, feasible: true },
    });
    this.pool = this.run.scratch;
  }

  /** The latest iterate, unless an attempt has gone back behind the hand-over. */
  get point(): Point {
    const { late, run } = this;
    const behind = late && !(dot(run.point.X, run.point.S) <= dot(late.X, late.S));
    return toPoint(this.path.map.space, behind ? late : run.point);
  }

  /** The sides on which a strictly feasible point has been seen. */
  get interior(): Record<Side, boolean> {
    return this.run.interior;
  }

  /** Attempts, from the quickest to the most careful. Each gives an optimum, or none, at every extrapolation. */
  async *attempts(): AsyncGenerator<AsyncIterable<Optimum | undefined>> {
    const { run } = this;
    const whole = this.stage.dense();
    const cost = OrthogonalFactor.cost(whole);
    const retries = cost <= AFFORDABLE;
    const arrived = await this.approach(retries);
    if (arrived && retries) this.late = ownCopy(run.point);
    const { late, early } = this;
    const resumable = late && cost > TRIVIAL && this.handOver < EARLY;
    const checkpoint = resumable ? new Checkpoint(this.path, late, run.measures.mu) : undefined;
    if (arrived) {
      // Refining a step below the rounding in A(X) itself gains nothing.
      const acceptable = Number.EPSILON * norm(run.point.X);
      const system: PullSystem = {
        factor: (X, S) => run.system.factor(X, S),
        solve: (out, rhs) => run.system.solve(out, rhs, (residual) => norm(residual) <= acceptable),
      };
      yield this.optima(system, { order: 4 }, checkpoint);
    }
    if (!early) return;
    const system = new NtSystem(whole);
    // A series in sqrt(mu) magnifies rounding, and so does best from a larger mu.
    if (checkpoint?.point && !this.degenerate) {
      noteSteps(this.monitor, "resume-last-accurate");
      copyIterate(run.point, checkpoint.point);
      yield this.optima(system, { order: 6, thorough: true, probed: true });
    }
    noteSteps(this.monitor, "resume-early");
    copyIterate(run.point, early);
    yield this.optima(system, THOROUGH);
    if (cost > REPEATABLE) return;
    // Where a solution set is unbounded the path ends as far out as it started, and rounding grows with it.
    noteSteps(this.monitor, "cold-restart");
    const size = 1 / Math.sqrt(whole.space.order);
    copyIterate(run.point, coldStart(this.path, size, size));
    yield this.optima(system, { ...THOROUGH, settleAt: EARLY * size ** 2 });
  }

  /** A stage with no way back follows the path of another problem, whose iterates mean nothing to the user. */
  private showIterate(iterate: Iterate): void {
    const { stage, monitor } = this;
    if (stage.restore) monitor.onIterate?.(stage.restore(toPoint(this.path.map.space, iterate)));
  }

  private async approach(keepEarly: boolean): Promise<boolean> {
    const { run, monitor } = this;
    for (
      let least = Number.POSITIVE_INFINITY, idle = 0;
      idle < PATIENCE && !monitor.stopped && run.step();
    ) {
      const { mu, primalInfeasibility, dualInfeasibility, gap } = run.measures;
      const error = Math.max(primalInfeasibility, dualInfeasibility, gap);
      this.showIterate(run.point);
      await monitor.tick({ phase: "solve", ...run.measures });
      if (keepEarly && error <= EARLY) this.early ??= ownCopy(run.point);
      if (error <= this.handOver) return true;
      const progress = Math.max(mu, primalInfeasibility, dualInfeasibility);
      if (progress < least / 2) [least, idle] = [progress, 0];
      else idle++;
    }
    return false;
  }

  private async *keepDeepest(extrapolations: AsyncIterable<Extrapolation>): AsyncGenerator<Extrapolation> {
    const { space } = this.path.map;
    for await (const extrapolation of extrapolations) {
      const { mu, point, limit } = extrapolation;
      if (mu < (this.deepest?.mu ?? Infinity))
        this.deepest = { mu, point: toPoint(space, point), limit: toPoint(space, limit) };
      yield extrapolation;
    }
  }

  private async *optima(
    system: PullSystem,
    given: Pick<FollowSettings, "order"> & Partial<FollowSettings>,
    checkpoint?: Checkpoint,
  ): AsyncGenerator<Optimum | undefined> {
    const { point } = this.run;
    const { space } = this.path.map;
    // What the path shows below the noise in the data is the noise.
    const noise = NOISE_MARGIN * this.stage.noise * (1 + norm(point.X) * norm(point.S));
    const floor = Math.max(noise, (FLOOR * dot(point.X, point.S)) / space.order);
    const settings = {
      phase: "faces",
      settleAt: Number.POSITIVE_INFINITY,
      floor,
      pool: this.pool,
      onPoint: (iterate: Iterate) => this.showIterate(iterate),
      ...given,
    };
    const followed = follow(this.path, system, point, this.monitor, settings);
    const watched =
      checkpoint?.watch(followed) ?? (system instanceof NtSystem ? this.keepDeepest(followed) : followed);
    const extrapolations = this.growth.watch(watched);
    const isLate = (): boolean => !this.eager && isInterrupted(this.monitor);
    for await (const partition of partitions(space, extrapolations, this.eager, isLate)) {
      if (isLate()) return;
      if (partition && !partition.complementary) this.degenerate = true;
      yield partition && readOptimum(this.path, partition);
    }
  }
}
