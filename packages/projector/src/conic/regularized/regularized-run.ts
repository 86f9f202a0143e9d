import { type Lengths, type PathSystem, predictAndCorrect, Residuals } from "@sdproj/central-path";
import { type Cone, createCones } from "@sdproj/cones";
import { KktSystem, vector } from "@sdproj/kkt";
import { type ConicPoint, sparse } from "@sdproj/model";
import type { Pipeline } from "../pipeline.js";
import type { PulledProblem, Pulls } from "./pulls.js";
import { MOST_SHORT_STEPS, MOST_STEPS, NEAR_MU, NEARLY_WHOLE, OVERSIZE, SHORT_STEP } from "./tolerances.js";

/** No cone that is not symmetric may fall below this share of mu: its scaling is poor far from the path. */
const NEIGHBOURHOOD = 0.1;
const BACKTRACK = 0.85;
const SHORTEST_STEP = 1e-6;
/** A direction's residual may be this share of mu, down to rounding. */
const FORCING = 1e-4;
const ROUNDING = 1e-16;

/**
 * Newton's method for the point of the regularized path at given pulls and mu. Release it afterwards.
 *
 *     Px + q + A'z + Ex (x - x0) = 0        Ax + s - b - Ez (z - z0) = 0        s o z = mu e
 */
export class RegularizedRun implements PathSystem {
  readonly correctors = 1;
  readonly leastSigma = 0;
  readonly cones: readonly Cone[];
  readonly kkt: KktSystem;
  point: ConicPoint;
  private readonly degree: number;
  private readonly rhs: Float64Array;
  private step: ConicPoint;
  private trial: ConicPoint;
  private problem: PulledProblem;
  private residuals: Residuals;
  private mu = 1;
  private length = 0;

  constructor(
    readonly pulls: Pulls,
    private readonly pipeline: Pipeline,
    private readonly phase: string,
  ) {
    const { shape: pullShape, target, problem } = pulls;
    const { P, q, A, b } = problem;
    this.cones = createCones(problem.cones, pipeline.backend);
    this.degree = this.cones.reduce((sum, cone) => sum + cone.degree, 0);
    const zero = () => ({ x: q.map(() => 0), s: b.map(() => 0), z: b.map(() => 0) });
    [this.point, this.step, this.trial] = [zero(), zero(), zero()];
    this.rhs = new Float64Array(b.length);
    this.problem = pulls.at(1, 1);
    this.residuals = new Residuals(this.problem);
    this.restart(Math.sqrt(vector.maxNorm(target)));
    this.kkt = new KktSystem({ P, A, b, pullShape }, this.cones, pipeline.backend);
  }

  /** Puts s and z far inside their cones, from where long steps are safe. */
  restart(size = Math.max(vector.maxNorm(this.point.s), vector.maxNorm(this.point.z))): void {
    const { s, z } = this.point;
    for (const cone of this.cones) cone.center(s, z);
    for (const v of [s, z]) vector.combine(v, OVERSIZE * Math.max(1, size), v, 0, v);
  }

  /** Iterates toward the point with the pull t and this mu. Returns whether it came near. */
  async approach(t: number, mu: number): Promise<boolean> {
    const { monitor } = this.pipeline;
    this.mu = mu;
    this.problem = this.pulls.at(t, mu);
    this.residuals = new Residuals(this.problem);
    this.kkt.setPulls(this.problem.pulls.x, this.problem.pulls.z);
    this.measure();
    for (let short = 0, k = 0; k < MOST_STEPS && short < MOST_SHORT_STEPS; k++) {
      if (monitor.stopped || !predictAndCorrect(this)) break;
      const { primalError: primalInfeasibility, dualError: dualInfeasibility, sz, qx } = this.residuals;
      // The pulls keep the objectives apart, so the gap shown is the complementarity.
      const gap = sz / (1 + Math.abs(qx));
      await monitor.tick({ phase: this.phase, mu, primalInfeasibility, dualInfeasibility, gap });
      if (this.length >= NEARLY_WHOLE && sz <= NEAR_MU * mu * this.degree) return true;
      short = this.length < SHORT_STEP ? short + 1 : 0;
    }
    return false;
  }

  release(): void {
    this.kkt.release();
  }

  factor(): boolean {
    const { point, mu } = this;
    if (!this.cones.every((cone) => cone.scale(point.s, point.z, mu, false))) return false;
    this.setRhs(mu, 0);
    return this.kkt.factorAndSolve(this.tolerance);
  }

  /** This run ends at the point that is sought, so the predictor aims there, and sigma is a share of the way back. */
  predict(): Lengths {
    return this.readDirection(this.step, 0);
  }

  ratioAfter({ primal }: Lengths): number {
    return 1 - primal;
  }

  correct(sigma: number, margin: number, weight = 1): Lengths {
    const excess = Math.max(0, this.residuals.sz / this.degree - this.mu);
    this.setRhs(this.mu + sigma * excess, weight);
    this.kkt.solve(this.tolerance);
    return this.readDirection(this.trial, margin);
  }

  recenter(sigma: number, margin: number): Lengths {
    return this.correct(sigma, margin, 0);
  }

  accept(): boolean {
    [this.step, this.trial] = [this.trial, this.step];
    return true;
  }

  move({ primal: length }: Lengths): boolean {
    const { point, step } = this;
    if (!(length >= SHORTEST_STEP && vector.maxNorm(step.x) + vector.maxNorm(step.z) < Infinity))
      return false;
    for (const key of ["x", "s", "z"] as const) vector.combine(point[key], 1, point[key], length, step[key]);
    this.length = length;
    this.measure();
    return true;
  }

  private get tolerance(): number {
    return Math.max(ROUNDING, FORCING * this.mu);
  }

  private measure(): void {
    this.residuals.update({ ...this.point, tau: 1, kappa: 0 });
  }

  private setRhs(mu: number, weight: number): void {
    const { kkt, rhs, residuals, step } = this;
    for (const cone of this.cones) cone.corrector(rhs, step.s, step.z, mu, weight);
    vector.combine(kkt.rhs.x, -1, residuals.x, 0, residuals.x);
    vector.combine(kkt.rhs.z, -1, residuals.z, 1, rhs);
  }

  /** Takes the direction from the last solve. Returns the step that leaves `margin` of the way to the boundary. */
  private readDirection({ x, s, z }: ConicPoint, margin: number): Lengths {
    const { kkt, cones, point, residuals } = this;
    const { A, groups, pulls } = this.problem;
    x.set(kkt.solution.x);
    z.set(kkt.solution.z);
    for (const cone of cones) cone.multiply(s, z);
    // A block of H magnifies the rounding of dz by 1 / mu. Taken from the primal equation, ds keeps that out of it.
    const Adx = sparse.addProduct(new Float64Array(s.length), A, x);
    for (let i = 0; i < s.length; i++)
      s[i] = groups.isGrouped[i] ? pulls.z[i] * z[i] - residuals.z[i] - Adx[i] : -s[i] - this.rhs[i];

    let length = Math.min(1, (1 - margin) * cones.reduce((limit, cone) => cone.maxStep(s, z, limit), 2));
    const [slope, curvature] = [vector.dot(point.s, z) + vector.dot(s, point.z), vector.dot(s, z)];
    for (; margin > 0 && length >= SHORTEST_STEP; length *= BACKTRACK) {
      const mu = (residuals.sz + length * (slope + length * curvature)) / this.degree;
      if (cones.every((cone) => cone.isSymmetric || cone.centrality(s, z, length) >= NEIGHBOURHOOD * mu))
        break;
    }
    return { primal: length, dual: length };
  }
}
