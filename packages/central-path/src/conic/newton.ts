import type { Cone } from "@sdproj/cones";
import { type KktSystem, vector } from "@sdproj/kkt";
import { type ConicPoint, sparse } from "@sdproj/model";
import type { Iterate } from "./iterate.js";
import type { Residuals } from "./residuals.js";
import type { ScaledProblem } from "./scaling/scaled-problem.js";

/** A direction's residual may be this share of the residuals that it is to remove, down to `ROUNDING`. */
const FORCING = 1e-4;
const ROUNDING = 1e-14;
/** With blocks in H, their rounding soon outweighs what more refinement would remove. */
const BLOCK_FORCING = 1e-2;

/** The right-hand side of the linearized complementarity: ds + H dz = -cones, kappa dtau + tau dkappa = -pair. */
export interface Complementarity {
  readonly cones: Float64Array;
  pair: number;
}

/** Newton directions of the homogeneous embedding. Each takes one solve, beside one that all share for tau. */
export class NewtonSystem {
  /** The change of x and z with tau, beyond `rescaling` times the point. */
  private readonly perTau: { readonly x: Float64Array; readonly z: Float64Array };
  /** The gradient in x of the residual of tau's equation. */
  private readonly gradient: Float64Array;
  private readonly hasBlocks: boolean;
  private readonly forcing: number;
  private rescaling = 0;
  private pivot = 0;
  private tolerance = 0;

  constructor(
    private readonly problem: ScaledProblem,
    private readonly cones: readonly Cone[],
    private readonly kkt: KktSystem,
    private readonly point: Iterate,
    private readonly residuals: Residuals,
  ) {
    this.perTau = { x: new Float64Array(problem.q.length), z: new Float64Array(problem.b.length) };
    this.hasBlocks = problem.groups.isGrouped.includes(1);
    this.forcing = this.hasBlocks ? BLOCK_FORCING : FORCING;
    this.gradient = new Float64Array(problem.q.length);
  }

  /** Factors at the point, with the cones already scaled. */
  factor(mu: number): boolean {
    const { kkt, perTau, gradient, residuals } = this;
    const { q, b } = this.problem;
    const { s, tau, kappa } = this.point;
    const left = Math.min(mu, Math.max(vector.maxNorm(residuals.x), vector.maxNorm(residuals.z)));
    this.tolerance = Math.max(ROUNDING * Math.min(1, Math.max(tau, kappa)), this.forcing * left);
    // Near a solution, the whole change would multiply a block of H by z, and get the small s by heavy cancellation.
    // Elsewhere the whole change is the better conditioned, since the point may stay as tau falls.
    this.rescaling = kappa < tau && this.hasBlocks ? 1 / tau : 0;
    if (this.rescaling > 0) {
      vector.combine(kkt.rhs.x, -1 / tau, residuals.x, 0, residuals.x);
      vector.combine(kkt.rhs.z, -1 / tau, residuals.z, 2 / tau, s);
    } else {
      vector.combine(kkt.rhs.x, -1, q, 0, q);
      kkt.rhs.z.set(b);
    }
    if (!kkt.factorAndSolve(this.tolerance / tau)) return false;
    perTau.x.set(kkt.solution.x);
    perTau.z.set(kkt.solution.z);
    vector.combine(gradient, 1, q, 2 / tau, residuals.Px);
    const rest = this.rescaling > 0 ? residuals.tau - 2 * kappa : -kappa - residuals.xPx / tau;
    this.pivot = vector.dot(gradient, perTau.x) + vector.dot(b, perTau.z) + rest / tau;
    return Number.isFinite(this.pivot);
  }

  /**
   * Where equations contradict each other, or a variable that no row limits has a cost, the system for tau has no
   * solution and the method cannot go on. Inverse iteration then gives the null vector that proves as much.
   */
  nullVector(): ConicPoint | undefined {
    const { kkt, perTau } = this;
    const { groups } = this.problem;
    if (kkt.isSolved) return undefined;
    let { x, z } = perTau;
    for (let pass = 0; pass < 2; pass++) {
      vector.combine(kkt.rhs.x, 1 / (vector.maxNorm(x) || 1), x, 0, x);
      vector.combine(kkt.rhs.z, -1 / (vector.maxNorm(z) || 1), z, 0, z);
      kkt.solve(Infinity);
      x = kkt.solution.x.slice();
      z = kkt.solution.z.map((entry, i) => (groups.isInequality[i] || groups.isGrouped[i] ? 0 : entry));
    }
    return { x, s: new Float64Array(z.length), z };
  }

  /** The direction that removes this share of the residuals. A predictor only guides the step, and needs no forcing. */
  direction(out: Iterate, share: number, rhs: Complementarity, isPredictor = false): void {
    const { kkt, perTau, residuals, point } = this;
    const { tau, kappa } = point;
    vector.combine(kkt.rhs.x, -share, residuals.x, 0, residuals.x);
    vector.combine(kkt.rhs.z, -share, residuals.z, 1, rhs.cones);
    kkt.solve(isPredictor ? this.tolerance / this.forcing : this.tolerance);
    const { x, z } = kkt.solution;
    const known = vector.dot(this.gradient, x) + vector.dot(this.problem.b, z);
    out.tau = (rhs.pair / tau - share * residuals.tau - known) / this.pivot;
    out.kappa = -(rhs.pair + kappa * out.tau) / tau;
    vector.combine(out.x, 1, x, out.tau, perTau.x);
    vector.combine(out.z, 1, z, out.tau, perTau.z);
    for (const cone of this.cones) cone.multiply(out.s, out.z);
    vector.combine(out.s, -1, out.s, -1, rhs.cones);
    vector.combine(out.x, 1, out.x, out.tau * this.rescaling, point.x);
    vector.combine(out.s, 1, out.s, -out.tau * this.rescaling, point.s);
    vector.combine(out.z, 1, out.z, out.tau * this.rescaling, point.z);
    if (isPredictor || !this.hasBlocks) return;
    // A block of H magnifies the rounding of dz by 1 / mu. Taken from the primal equation, ds keeps that out of it.
    const { A, b, groups } = this.problem;
    const Adx = sparse.addProduct(kkt.rhs.z.fill(0), A, out.x);
    for (let i = 0; i < b.length; i++)
      if (groups.isGrouped[i]) out.s[i] = out.tau * b[i] - share * residuals.z[i] - Adx[i];
  }
}
