import { type Cone, createCones } from "@sdproj/cones";
import type { Monitor } from "@sdproj/ipm";
import { KktSystem } from "@sdproj/kkt";
import { type Backend, Workspace } from "@sdproj/linalg";
import type { ConicPoint } from "@sdproj/model";
import { KERNELS, type Kernels } from "../kernel-module.js";
import type { PathSystem } from "../predictor-corrector.js";
import type { Lengths } from "../step-rule.js";
import { createIterate, type Iterate } from "./iterate.js";
import { type Complementarity, NewtonSystem } from "./newton.js";
import { Residuals } from "./residuals.js";
import { dataIn } from "./scaling/scaled-data.js";
import type { ScaledProblem } from "./scaling/scaled-problem.js";
import { start } from "./start.js";

/** No cone that is not symmetric may fall below this share of mu: its scaling is poor far from the path. */
const NEIGHBOURHOOD = 0.1;
/** With such cones x's error is the root of mu times the distance from the path, so even the last steps stay this far inside. */
const ASYMMETRIC_MARGIN = 0.05;
const BACKTRACK = 0.85;
/** Further correctors save a tenth of the iterations, which pays where a factorization has the work of this many solves. */
const DEAR_FACTOR = 50;
const MOST_CORRECTORS = 3;
const SHORTEST_STEP = 1e-6;

/** A point of the homogeneous embedding, and its steps along the central path, for any cones. Release it afterwards. */
export class Embedding implements PathSystem {
  readonly correctors: number;
  readonly leastSigma = 0;
  /** The cones and the vectors last until `release`. */
  readonly cones: readonly Cone[];
  readonly kkt: KktSystem;
  readonly point: Iterate;
  /** The point as it was at the last `keep`. */
  readonly kept: Iterate;
  readonly residuals: Residuals;
  private step: Iterate;
  private trial: Iterate;
  private readonly newton: NewtonSystem;
  private readonly rhs: Complementarity;
  private readonly degree: number;
  private readonly asymmetric: readonly Cone[];
  private readonly space: Workspace;
  private readonly kernels: Kernels;

  constructor(
    problem: ScaledProblem,
    backend: Backend,
    private readonly monitor: Monitor,
    /** Is shown each null vector of the Newton system. */
    private readonly provesInfeasible: (direction: ConicPoint) => boolean,
  ) {
    const n = problem.q.length;
    const m = problem.b.length;
    const space = new Workspace(backend);
    this.space = space;
    this.kernels = space.kernels(KERNELS);
    try {
      const data = dataIn(problem, space);
      this.cones = createCones(problem.cones, backend, space);
      this.asymmetric = this.cones.filter((cone) => !cone.isSymmetric);
      this.degree = this.cones.reduce((sum, cone) => sum + cone.degree, 1);
      this.point = createIterate(n, m, space);
      this.kept = createIterate(n, m, space);
      this.step = createIterate(n, m, space);
      this.trial = createIterate(n, m, space);
      this.residuals = new Residuals(problem, space, data);
      this.rhs = { cones: space.doubles(m), pair: 0 };
      this.kkt = monitor.time("ordering", () => new KktSystem(problem, this.cones, backend));
      this.correctors = this.kkt.solvesPerFactor > DEAR_FACTOR ? MOST_CORRECTORS : 1;
      this.newton = new NewtonSystem(data, this.cones, this.kkt, this.point, this.residuals, space);
      if (!monitor.stopped) monitor.time("start", () => start(data, this.cones, this.kkt, this.point, space));
    } catch (error) {
      this.release();
      throw error;
    }
    this.residuals.update(this.point);
  }

  get mu(): number {
    return (this.residuals.sz + this.point.tau * this.point.kappa) / this.degree;
  }

  keep(): void {
    this.setMultiple(this.kept, 1, this.point);
  }

  /** In arrays of its own. */
  dehomogenize(point: Iterate): ConicPoint {
    // The trial direction is free between iterations.
    const { x, s, z } = this.setMultiple(this.trial, 1 / point.tau, point);
    return { x: x.slice(), s: s.slice(), z: z.slice() };
  }

  release(): void {
    this.kkt?.release();
    this.space.release();
  }

  factor(): boolean {
    const { point, newton, mu } = this;
    if (!this.cones.every((cone) => cone.scale(point.s, point.z, mu, false))) return false;
    if (!this.monitor.time("factor", () => newton.factor(mu))) return false;
    const nullVector = newton.nullVector();
    return !(nullVector && this.provesInfeasible(nullVector));
  }

  predict(): Lengths {
    const { point, rhs } = this;
    this.kernels.multiple(point.s.length, rhs.cones, 1, point.s);
    rhs.pair = point.tau * point.kappa;
    this.newton.direction(this.step, 1, rhs, true);
    const length = this.maxStep(this.step, 1);
    return { primal: length, dual: length };
  }

  ratioAfter({ primal }: Lengths): number {
    return 1 - primal;
  }

  correct(sigma: number, margin: number, weight = 1): Lengths {
    const { point, step, rhs, mu } = this;
    for (const cone of this.cones) cone.corrector(rhs.cones, step.s, step.z, sigma * mu, weight);
    rhs.pair = point.tau * point.kappa + weight * step.tau * step.kappa - sigma * mu;
    this.newton.direction(this.trial, 1 - sigma, rhs);
    const least = this.asymmetric.length > 0 ? ASYMMETRIC_MARGIN : 0;
    const length = this.stepLength(this.trial, 1 - Math.max(least, margin));
    return { primal: length, dual: length };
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
    if (!(length >= SHORTEST_STEP)) return false;
    const { x, s, z } = point;
    this.kernels.combineSteps(x.length, z.length, x, z, x, z, length, step.x, step.z);
    this.kernels.weighted(s.length, s, 1, s, length, step.s);
    point.tau += length * step.tau;
    point.kappa += length * step.kappa;
    this.residuals.update(point);
    return true;
  }

  private maxStep(step: Iterate, limit: number): number {
    const { point } = this;
    let length = limit;
    if (step.tau < 0) length = Math.min(length, -point.tau / step.tau);
    if (step.kappa < 0) length = Math.min(length, -point.kappa / step.kappa);
    for (const cone of this.cones) length = cone.maxStep(step.s, step.z, length);
    return length;
  }

  private stepLength(step: Iterate, fraction: number): number {
    const { point, asymmetric, kernels } = this;
    let length = fraction * this.maxStep(step, 1 / fraction);
    if (asymmetric.length === 0) return length;
    const m = point.s.length;
    const slope = kernels.innerProducts(m, m, point.s, step.z, step.s, point.z);
    const curvature = kernels.innerProducts(m, 0, step.s, step.z, step.s, step.z);
    for (; length >= SHORTEST_STEP; length *= BACKTRACK) {
      const pair = (point.tau + length * step.tau) * (point.kappa + length * step.kappa);
      const mu = (this.residuals.sz + length * (slope + length * curvature) + pair) / this.degree;
      if (asymmetric.every((cone) => cone.centrality(step.s, step.z, length) >= NEIGHBOURHOOD * mu)) break;
    }
    return length;
  }

  private setMultiple(out: Iterate, factor: number, { x, s, z, tau, kappa }: Iterate): Iterate {
    this.kernels.multiple(x.length, out.x, factor, x);
    this.kernels.multiple(s.length, out.s, factor, s);
    this.kernels.multiple(z.length, out.z, factor, z);
    out.tau = factor * tau;
    out.kappa = factor * kappa;
    return out;
  }
}
