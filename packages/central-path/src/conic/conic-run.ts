import type { Cone } from "@sdproj/cones";
import type { Monitor } from "@sdproj/ipm";
import type { KktSystem } from "@sdproj/kkt";
import type { Backend } from "@sdproj/linalg";
import type { ConicPoint } from "@sdproj/model";
import { predictAndCorrect } from "../predictor-corrector.js";
import { DivergenceDetector } from "./divergence.js";
import { Embedding } from "./embedding.js";
import { findRay, type Ray } from "./rays.js";
import type { ScaledProblem } from "./scaling/scaled-problem.js";
import { StallDetector } from "./stall-detector.js";
import { ROUGH } from "./tolerances.js";

/** A point whose error is this many times both 1 and the best one's tells nothing about the size of the solution. */
const BREAKDOWN = 1e3;
/** Once kappa is this many times tau, the point is tried as a proof of infeasibility. */
const RAY_RATIO = 1e4;
/** A proof is held to this share of the tolerance, so that it passes a check in other units. */
const RAY_MARGIN = 0.1;

/** Takes steps on the homogeneous embedding, keeps the best point, and decides when to stop. Release it afterwards. */
export class ConicRun {
  /** The cones last until `release`. */
  readonly cones: readonly Cone[];
  readonly kkt: KktSystem;
  /** The least error so far. */
  error = Infinity;
  /** Whether the gap has been small. The error may still be large in a row whose terms are dwarfed by others. */
  isNear = false;
  ray: Ray | undefined;
  readonly divergence = new DivergenceDetector();
  private readonly embedding: Embedding;
  private readonly progress = new StallDetector();

  constructor(
    readonly problem: ScaledProblem,
    backend: Backend,
    private readonly monitor: Monitor,
    private readonly phase: string,
  ) {
    this.embedding = new Embedding(problem, backend, monitor, (direction) => this.tryRay(direction));
    this.cones = this.embedding.cones;
    this.kkt = this.embedding.kkt;
    this.measure();
  }

  /** The point with the least error, in the scaled problem's units. */
  get best(): ConicPoint {
    return this.embedding.dehomogenize(this.embedding.kept);
  }

  /** The present point. Its error may be larger than the best one's, but its faces are clearer. */
  get latest(): ConicPoint {
    return this.embedding.dehomogenize(this.embedding.point);
  }

  /** Iterates until the error is at most `aim`, a ray is found, or the run stalls or is stopped. */
  async advance(aim: number): Promise<void> {
    const { monitor } = this;
    const { point } = this.embedding;
    while (this.error > aim) {
      if (point.kappa > RAY_RATIO * point.tau) this.tryRay(point);
      if (this.ray || monitor.stopped || this.progress.hasStalled || !(await this.takeStep())) return;
    }
  }

  /** Iterates until mu has fallen by this factor, or stops falling. Returns whether it fell at all. */
  async deepen(factor: number): Promise<boolean> {
    const gap = () => this.embedding.mu / this.embedding.point.tau ** 2;
    const from = gap();
    for (let slow = 0; gap() * factor > from && slow < 2 && !this.monitor.stopped; ) {
      const before = gap();
      if (!(await this.takeStep())) break;
      if (!(gap() < before / 2)) slow++;
    }
    return gap() < from / 2;
  }

  release(): void {
    this.embedding.release();
  }

  private tryRay(direction: ConicPoint): boolean {
    this.ray = findRay(this.problem, direction, RAY_MARGIN * this.monitor.tolerance);
    return this.ray !== undefined;
  }

  private async takeStep(): Promise<boolean> {
    const { embedding, monitor, phase } = this;
    if (!monitor.time("iterations", () => predictAndCorrect(embedding))) return false;
    this.measure();
    const { primalError: primalInfeasibility, dualError: dualInfeasibility, gap } = embedding.residuals;
    await monitor.tick({ phase, mu: embedding.mu, primalInfeasibility, dualInfeasibility, gap });
    return true;
  }

  private measure(): void {
    const { mu, point, residuals } = this.embedding;
    const { error, gap, xSize, zSize } = residuals;
    // Far from a solution the errors are all near 1, and the latest point is the most telling.
    if (error < this.error || (this.error > 0.1 && !(error > BREAKDOWN * Math.max(1, this.error)))) {
      this.error = error;
      this.embedding.keep();
      this.divergence.note(error, xSize / point.tau, zSize / point.tau);
    }
    this.isNear ||= gap <= ROUGH && error < 1 / ROUGH && point.kappa < point.tau;
    this.progress.note(error, mu / Math.max(point.tau, point.kappa) ** 2);
  }
}
