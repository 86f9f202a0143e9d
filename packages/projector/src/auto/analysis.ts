import { type Monitor, type PresolveOptions, presolve } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import type { Point, Problem } from "@sdproj/model";
import type { Side } from "../aim.js";
import { Rows } from "../face/rows.js";
import { noteSteps } from "../steps.js";
import { Attainment } from "./attainment.js";
import { BestSets, PLAUSIBLE } from "./best-sets.js";
import type { CentralPoint } from "./dikin-bound.js";
import { FaceSearch } from "./face-search.js";
import type { SideSet } from "./side-set.js";
import { slackProblem } from "./slack-problem.js";

/** Each step of facial reduction builds on the errors of the last. */
const MOST_HIDDEN_FACES = 3;

/** A problem's two solution sets, as far as they could be found. */
export class Analysis {
  readonly attainment: Attainment;
  private readonly best: BestSets;
  private readonly faces: FaceSearch;
  private readonly arena: Arena;
  private readonly rows: Rows;

  constructor(
    private readonly problem: Problem,
    private readonly backend: Backend,
    private readonly monitor: Monitor,
    targetNorm: number,
  ) {
    this.arena = backend.arena();
    this.rows = new Rows(problem, backend, this.arena);
    this.best = new BestSets(this.rows, targetNorm);
    this.attainment = new Attainment(this.rows, this.best, monitor.tolerance);
    this.faces = new FaceSearch(this.best, this.attainment, backend, monitor);
  }

  /** The best optimum, or failing that the last iterate. Missing when presolve proved the problem infeasible. */
  get point(): Point | undefined {
    return this.best.optimum?.point ?? this.faces.lastIterate;
  }

  /** Whether `point` is only an iterate, which is inside the cones. */
  get isUnfinished(): boolean {
    return !this.best.optimum;
  }

  /** Missing where the sets are known, or the path may have no end. */
  get deepest(): CentralPoint | undefined {
    const { diverged, gapIsPossible } = this.attainment;
    return diverged.primal || diverged.dual || gapIsPossible ? undefined : this.faces.deepest;
  }

  get ignoredNoise(): boolean {
    return this.best.ignoredNoise;
  }

  setOf(side: Side): SideSet | undefined {
    return this.attainment.isUnattained(side) ? undefined : this.best.sets[side];
  }

  async find(sides: Side[], options: PresolveOptions = {}): Promise<void> {
    const { problem, backend, monitor, best, attainment, faces } = this;
    const reduced = monitor.time("presolve", () => presolve(problem, backend, options));
    if (reduced.kind === "infeasible") return;
    await faces.search(reduced, sides, MOST_HIDDEN_FACES);
    const knowsDual = (): boolean => best.knows(["dual"], monitor.tolerance);
    const needsDual = (): boolean =>
      sides.includes("dual") &&
      best.optimum !== undefined &&
      !knowsDual() &&
      !monitor.stopped &&
      attainment.allowsDual();
    if (reduced.faceReduced && needsDual()) {
      noteSteps(monitor, "unreduced-dual");
      const whole = monitor.time("presolve", () =>
        presolve(problem, backend, { ...options, reduceFace: false }),
      );
      if (whole.kind === "reduced") await faces.search(whole, ["dual"], 0);
    }
    if (attainment.isNonlinear && best.knows(["primal"], monitor.tolerance) && needsDual())
      await this.findSlacks();
    if (knowsDual()) attainment.gapIsPossible = false;
  }

  release(): void {
    this.best.release();
    this.arena.release();
  }

  /** The optimal S are the feasible X of another problem, to which facial reduction applies. */
  private async findSlacks(): Promise<void> {
    const { backend, monitor, best } = this;
    const arena = backend.arena();
    let inner: Analysis | undefined;
    try {
      const slacks = best.optimum && slackProblem(this.rows, best.optimum, arena);
      if (!slacks) return;
      noteSteps(monitor, "dual-facial-reduction");
      const search = new Analysis(slacks.problem, backend, monitor, 1);
      inner = search;
      await monitor.within(
        ({ X }) => slacks.restore(X),
        () => search.find(["primal"]),
      );
      const { optimum } = search.best;
      if (optimum && search.best.knows(["primal"], PLAUSIBLE))
        best.consider(slacks.lift(optimum), ["dual"], 0, monitor);
    } finally {
      inner?.release();
      arena.release();
    }
  }
}
