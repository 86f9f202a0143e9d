import { BlockFactor } from "./block-factor.js";
import { multiply, multiplySparse, symmetrize } from "./block-operations.js";
import { conjugateGradients } from "./conjugate-gradients.js";
import type { ConstraintMap } from "./constraint-map.js";
import type { Iterate, NewtonRhs, NewtonSystem } from "./newton-system.js";
import { SchurFactor } from "./schur-factor.js";
import { addScaled, combine, dot, norm, setScaled } from "./vector.js";

/** By default a solution is refined until its residual is this share of the Schur equations' right side. */
const RELATIVE_RESIDUAL = 1e-10;
/** Conjugate gradients need about one step for each direction that the factor has lost to rounding. */
const MAX_REFINEMENTS = 80;
/** Their residual has plateaus, so this many steps may pass without cutting it by this factor. */
const PROGRESS = 0.8;
const PATIENCE = 12;
/** Multiplies both limits for a step whose failure would cost a whole new run. */
const PERSISTENCE = 2;

/** Runs a piece of work and books its time under a phase's name, as a Monitor does. @deprecated */
export interface Timer {
  time<T>(phase: string, work: () => T): T;
}

/** @deprecated */
export const UNTIMED: Timer = { time: (_, work) => work() };

/** @deprecated */
export interface HkmOptions {
  /** Refines each solution until rounding stops it. Default false. */
  readonly precise?: boolean;
  /** Refines for longer before giving up. Default false. */
  readonly persistent?: boolean;
  /** Nonzero wherever S usually is, so that a large block in which that is rare can get a sparse factor. */
  readonly pattern?: Float64Array;
  readonly timer?: Timer;
}

/**
 * The Newton equations with ex = 0 and the product of Helmberg, Kojima and Monteiro, U o V = sym(U V S^-1):
 *
 *     dS = dual - A*(dy)
 *     dX = identity S^-1 + product X - sym(S^-1 (dS X + sum of b.S a.X))
 *     (M + ey) dy = primal - A(dX at dy = 0),    M[k, l] = <A_k, X A_l S^-1>
 * @deprecated
 */
export class HkmSystem implements NewtonSystem {
  /** May be changed between solves. */
  precise: boolean;
  /** The steps of refinement that the last solve took. */
  refinements = 0;
  /** What the last solve left of primal - A(dX) - ey dy. */
  readonly error: Float64Array;
  /** The Cholesky factors of the X and S last factored. */
  readonly factorX: BlockFactor;
  readonly factorS: BlockFactor;
  private readonly effort: number;
  private readonly inverseS: Float64Array;
  private readonly T: Float64Array;
  private readonly W: Float64Array;
  private readonly schur: SchurFactor;
  private readonly timer: Timer;
  private readonly residual: Float64Array;
  private readonly search: Float64Array;
  private readonly image: Float64Array;
  private readonly pendingY: Float64Array;
  /** Allocated when first needed: well-posed problems are never refined. */
  private pendingX: Float64Array | undefined;
  private X: Float64Array;
  private ey: Float64Array | undefined;

  constructor(
    private readonly map: ConstraintMap,
    options: HkmOptions = {},
  ) {
    const { space, rows } = map;
    this.precise = options.precise ?? false;
    this.effort = options.persistent ? PERSISTENCE : 1;
    this.timer = options.timer ?? UNTIMED;
    this.factorX = new BlockFactor(space);
    this.factorS = new BlockFactor(space, options.pattern);
    this.inverseS = space.zeros();
    this.T = space.zeros();
    this.W = space.zeros();
    this.X = this.factorX.L;
    this.schur = new SchurFactor(space, rows);
    this.residual = space.arena.doubles(rows);
    this.search = space.arena.doubles(rows);
    this.image = space.arena.doubles(rows);
    this.error = space.arena.doubles(rows);
    this.pendingY = space.arena.doubles(rows);
  }

  factor(X: Float64Array, S: Float64Array, ey?: Float64Array): boolean {
    const inside = this.timer.time("factor", () => this.factorX.factor(X) && this.factorS.factor(S));
    return inside && this.factorSchur(X, ey);
  }

  /** The rest of `factor`, for a caller that has already filled `factorX` and `factorS`. */
  factorSchur(X: Float64Array, ey?: Float64Array): boolean {
    const { map, timer } = this;
    this.X = X;
    this.ey = ey;
    return timer.time("factor", () => {
      this.factorS.invert(this.inverseS);
      return this.schur.factor((M) => {
        timer.time("schur", () => map.schur(M, X, this.inverseS));
        if (ey) for (let k = 0; k < map.rows; k++) M[k * (map.rows + 1)] += ey[k];
      });
    });
  }

  /**
   * Refines until the residual primal - A(dX) - ey dy stops falling, or meets `accept`: a bound on its norm, or a test.
   * `out` must not be one of the pairs.
   */
  solve(out: Iterate, rhs: NewtonRhs, accept?: number | ((residual: Float64Array) => boolean)): void {
    this.timer.time("direction", () => {
      const allowed = (this.precise ? Number.EPSILON : RELATIVE_RESIDUAL) * this.solveOnce(out, rhs);
      this.refine(
        out,
        rhs,
        typeof accept === "function" ? accept : (residual) => norm(residual) <= (accept ?? allowed),
      );
      setScaled(this.image, -1, out.y);
      this.map.adjoint(out.S, this.image);
      if (rhs.dual) this.map.space.combine(out.S, 1, out.S, 1, rhs.dual);
    });
  }

  /** Returns the norm of the Schur equations' right side. */
  private solveOnce(
    out: Iterate,
    { identity, product, pairs, adjointPairs, dual, primal }: NewtonRhs,
  ): number {
    const { map, X, inverseS, T, image } = this;
    const { space } = map;
    let filled: 0 | 1 = 0;
    for (const [a, b] of pairs) {
      if (adjointPairs) this.adjointProduct(-1, b.y, a.X, filled);
      else multiplySparse(space, T, 1, b.S, a.X, filled);
      filled = 1;
    }
    if (dual) {
      multiplySparse(space, T, 1, dual, X, filled);
      filled = 1;
    }
    space.combine(out.X, identity, inverseS, product, X);
    map.apply(image, out.X);
    combine(out.y, 1, primal, -1, image);
    if (filled) {
      this.applyInverseS(image, T);
      addScaled(out.y, 1, image);
    }
    const size = norm(out.y);
    this.schur.solve(out.y);

    this.adjointProduct(-1, out.y, X, filled);
    this.factorS.solve(out.X, -1, inverseS, T, 1);
    symmetrize(space, out.X);
    return size;
  }

  /**
   * Conjugate gradients on the Schur equations, preconditioned by their factor. Each correction is added to
   * dX as it was computed: being small, it is far more accurate than dX computed afresh would be. Their
   * residuals are erratic, so `out` moves only as far towards each iterate as lowers its own.
   */
  private refine(out: Iterate, { primal }: NewtonRhs, accept: (residual: Float64Array) => boolean): void {
    const { map, residual, error: smoothed, search, image, pendingY, W } = this;
    this.refinements = 0;
    map.apply(image, out.X);
    this.addRegularization(image, out.y);
    combine(residual, 1, primal, -1, image);
    smoothed.set(residual);
    if (accept(smoothed)) return;
    this.pendingX ??= map.space.zeros();
    const { pendingX } = this;
    for (const pending of [pendingY, pendingX]) pending.fill(0);
    let [mark, kept, idle] = [norm(residual), 0, 0];
    const { effort } = this;
    const steps = conjugateGradients({
      residual,
      direction: search,
      work: image,
      precondition: (into, from) => {
        this.refinements++;
        into.set(from);
        this.schur.solve(into);
      },
      times: (into, v) => {
        this.respond(v);
        map.apply(into, W);
        this.addRegularization(into, v);
      },
    });
    for (const length of steps) {
      map.space.combine(pendingX, kept, pendingX, length, W);
      combine(pendingY, kept, pendingY, length, search);

      combine(image, 1, smoothed, -1, residual);
      const share = dot(smoothed, image) / dot(image, image);
      if (!Number.isFinite(share)) break;
      kept = 1 - share;
      addScaled(smoothed, -share, image);
      map.space.combine(out.X, 1, out.X, share, pendingX);
      addScaled(out.y, share, pendingY);
      const size = norm(smoothed);
      [mark, idle] = size < PROGRESS * mark ? [size, 0] : [mark, idle + 1];
      if (this.refinements >= effort * MAX_REFINEMENTS || idle >= effort * PATIENCE || accept(smoothed))
        break;
    }
  }

  /** W = sym(S^-1 A*(v) X): the change in dX when dy changes by v. */
  private respond(v: Float64Array): void {
    const { map, T, W } = this;
    this.adjointProduct(1, v, this.X, 0);
    this.factorS.solve(W, 1, this.inverseS, T, 0);
    symmetrize(map.space, W);
  }

  /** T = alpha A*(y) X + beta T */
  private adjointProduct(alpha: number, y: Float64Array, X: Float64Array, beta: 0 | 1): void {
    const { map, T, W } = this;
    if (map.adjointProduct) map.adjointProduct(T, alpha, y, X, beta, W);
    else {
      map.adjoint(W, y);
      multiplySparse(map.space, T, alpha, W, X, beta);
    }
  }

  /** out = A(S^-1 T) */
  private applyInverseS(out: Float64Array, T: Float64Array): void {
    const { map, inverseS, W } = this;
    if (map.applyProduct) map.applyProduct(out, inverseS, T, W);
    else {
      multiply(map.space, W, inverseS, T);
      map.apply(out, W);
    }
  }

  private addRegularization(out: Float64Array, v: Float64Array): void {
    const { ey } = this;
    if (ey) for (let k = 0; k < out.length; k++) out[k] += ey[k] * v[k];
  }
}
