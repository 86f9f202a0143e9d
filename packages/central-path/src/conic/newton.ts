import type { Cone } from "@sdproj/cones";
import { type KktSystem, vector } from "@sdproj/kkt";
import type { Workspace } from "@sdproj/linalg";
import type { ConicPoint } from "@sdproj/model";
import { KERNELS, type Kernels } from "../kernel-module.js";
import type { Iterate } from "./iterate.js";
import type { Residuals } from "./residuals.js";
import type { ScaledData } from "./scaling/scaled-data.js";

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
  private readonly kernels: Kernels;
  private readonly hasBlocks: boolean;
  private readonly forcing: number;
  private rescaling = 0;
  private pivot = 0;
  private tolerance = 0;

  constructor(
    private readonly data: ScaledData,
    private readonly cones: readonly Cone[],
    private readonly kkt: KktSystem,
    private readonly point: Iterate,
    private readonly residuals: Residuals,
    space: Workspace,
  ) {
    this.kernels = space.kernels(KERNELS);
    this.perTau = { x: space.doubles(data.q.length), z: space.doubles(data.b.length) };
    this.hasBlocks = data.bounds.length > 0;
    this.forcing = this.hasBlocks ? BLOCK_FORCING : FORCING;
    this.gradient = space.doubles(data.q.length);
  }

  /** Factors at the point, with the cones already scaled. */
  factor(mu: number): boolean {
    const { kkt, perTau, gradient, residuals, kernels } = this;
    const { q, b } = this.data;
    const n = q.length;
    const m = b.length;
    const { s, tau, kappa } = this.point;
    const left = Math.min(mu, residuals.size);
    this.tolerance = Math.max(ROUNDING * Math.min(1, Math.max(tau, kappa)), this.forcing * left);
    // Near a solution, the whole change would multiply a block of H by z, and get the small s by heavy cancellation.
    // Elsewhere the whole change is the better conditioned, since the point may stay as tau falls.
    this.rescaling = kappa < tau && this.hasBlocks ? 1 / tau : 0;
    if (this.rescaling > 0)
      kernels.newtonRhs(n, m, kkt.rhs.x, kkt.rhs.z, -1 / tau, residuals.x, residuals.z, 2 / tau, s);
    else kernels.newtonRhs(n, m, kkt.rhs.x, kkt.rhs.z, -1, q, b, 2, b);
    if (!kkt.factorAndSolve(this.tolerance / tau)) return false;
    kernels.multiple(n, perTau.x, 1, kkt.solution.x);
    kernels.multiple(m, perTau.z, 1, kkt.solution.z);
    kernels.weighted(n, gradient, 1, q, 2 / tau, residuals.Px);
    const rest = this.rescaling > 0 ? residuals.tau - 2 * kappa : -kappa - residuals.xPx / tau;
    this.pivot = kernels.innerProducts(n, m, gradient, perTau.x, b, perTau.z) + rest / tau;
    return Number.isFinite(this.pivot);
  }

  /**
   * Where equations contradict each other, or a variable that no row limits has a cost, the system for tau has no
   * solution and the method cannot go on. Inverse iteration then gives the null vector that proves as much.
   */
  nullVector(): ConicPoint | undefined {
    const { kkt, perTau } = this;
    const { isInequality, isGrouped } = this.data;
    if (kkt.isSolved) return undefined;
    let { x, z } = perTau;
    for (let pass = 0; pass < 2; pass++) {
      vector.combine(kkt.rhs.x, 1 / (vector.maxNorm(x) || 1), x, 0, x);
      vector.combine(kkt.rhs.z, -1 / (vector.maxNorm(z) || 1), z, 0, z);
      kkt.solve(Infinity);
      x = kkt.solution.x.slice();
      z = kkt.solution.z.map((entry, i) => (isInequality[i] || isGrouped[i] ? 0 : entry));
    }
    return { x, s: new Float64Array(z.length), z };
  }

  /** The direction that removes this share of the residuals. A predictor only guides the step, and needs no forcing. */
  direction(out: Iterate, share: number, rhs: Complementarity, isPredictor = false): void {
    const { kkt, perTau, residuals, point, kernels, cones } = this;
    const { A, b, isGrouped } = this.data;
    const { tau, kappa } = point;
    const n = out.x.length;
    const m = b.length;
    kernels.newtonRhs(n, m, kkt.rhs.x, kkt.rhs.z, -share, residuals.x, residuals.z, 1, rhs.cones);
    kkt.solve(isPredictor ? this.tolerance / this.forcing : this.tolerance);
    const { x, z } = kkt.solution;
    const known = kernels.innerProducts(n, m, this.gradient, x, b, z);
    out.tau = (rhs.pair / tau - share * residuals.tau - known) / this.pivot;
    out.kappa = -(rhs.pair + kappa * out.tau) / tau;
    kernels.combineSteps(n, m, out.x, out.z, x, z, out.tau, perTau.x, perTau.z);
    for (let k = 0; k < cones.length; k++) cones[k].multiply(out.s, out.z);
    const rescaling = out.tau * this.rescaling;
    kernels.slackStep(m, out.s, rhs.cones, rescaling, point.s);
    if (rescaling !== 0) kernels.combineSteps(n, m, out.x, out.z, out.x, out.z, rescaling, point.x, point.z);
    if (isPredictor || !this.hasBlocks) return;
    // A block of H magnifies the rounding of dz by 1 / mu. Taken from the primal equation, ds keeps that out of it.
    // biome-ignore format: as in the kernel
    kernels.slackFromRows(
      n, m, A.start, A.index, A.value, b, isGrouped,
      out.s, out.x, out.tau, share, residuals.z, kkt.rhs.z,
    );
  }
}
