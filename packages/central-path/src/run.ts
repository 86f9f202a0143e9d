import {
  addScaled,
  type BlockFactor,
  type ConstraintMap,
  choleskyBlocks,
  HkmSystem,
  type Iterate,
  StepLength,
  type Timer,
  UNTIMED,
} from "@sdproj/ipm";
import { affordableCorrectors } from "./cost.js";
import { FreePairs } from "./free-pairs.js";
import { type PathSystem, predictAndCorrect } from "./predictor-corrector.js";
import { largestError, type Measures, Residuals } from "./residuals.js";
import { mixData, type StartScale, setStart } from "./start.js";
import type { Lengths } from "./step-rule.js";
import { ownUnits, type Units } from "./units.js";

export interface RunOptions {
  /**
   * Progress is slow from a start that is smaller than the solution, but along an unbounded solution set the
   * iterates keep the start's size. Default: 1 for both.
   */
  readonly start?: StartScale;
  /** The units of `measures`. Default: those of C and b. */
  readonly units?: Units;
  /** No step aims at a relative gap below this. Default 0. */
  readonly finalGap?: number;
  readonly timer?: Timer;
}

/** A method that follows the central path, one iteration at a time. */
export interface Run {
  readonly point: Iterate;
  readonly measures: Measures;
  readonly interior: { readonly primal: boolean; readonly dual: boolean };
  step(): boolean;
}

/** The predictor's lengths only steer the corrector, so they need little accuracy. */
const PREDICTOR_ACCURACY = 0.05;
/** A step that removes a residual and can go this much further has shown a strictly feasible point. */
const PAST_FEASIBLE = 1 + 1e-5;
/** A corrector that needs more refinement than this is too dear to repeat again. */
const LONG_REFINEMENT = 4;
/** A run to a gap below this ends where the Schur factor has lost many directions. */
const HARD_GAP = 1e-7;
/** A direction's own error is ignored up to this share of the iterate's. */
const HARMLESS = 0.1;
/** Above this, the relative gap says little about mu. */
const SETTLED_GAP = 0.1;
/** An estimated length can overshoot. It is then cut by this factor, a few times at most. */
const BACKTRACK = 0.8;
const MOST_BACKTRACKS = 12;

/**
 * An infeasible predictor-corrector method on the central path XS = mu I, one iteration at a time. A residual
 * falls in step with mu, which keeps the iterates bounded without a strictly feasible point, until its side
 * is seen to have one. Everything lives in the arena of the map's space.
 */
export class CentralPathRun implements Run, PathSystem {
  /** Updated in place by `step`. A caller that changes it, or uses `system`, must not step again. */
  readonly point: Iterate;
  readonly system: HkmSystem;
  /** The sides on which a strictly feasible point has been seen. The other side's optimum is then attained. */
  readonly interior = { primal: false, dual: false };
  readonly correctors: number;
  measures: Measures;
  private readonly residuals: Residuals;
  private readonly freePairs: FreePairs;
  private readonly lengths: StepLength;
  private readonly finalGap: number;
  private readonly timer: Timer;
  private readonly startedFeasible: boolean;
  private direction: Iterate;
  private spare: Iterate;
  private accepts: ReturnType<Residuals["acceptance"]> = () => true;
  /** Whether the system holds the Cholesky factors of X and S. */
  private factored = false;

  constructor(
    private readonly map: ConstraintMap,
    C: Float64Array,
    b: Float64Array,
    options: RunOptions = {},
  ) {
    const { space, rows } = map;
    const iterate = (): Iterate => ({ X: space.zeros(), y: space.arena.doubles(rows), S: space.zeros() });
    this.timer = options.timer ?? UNTIMED;
    this.finalGap = options.finalGap ?? 0;
    this.point = iterate();
    this.direction = iterate();
    this.spare = iterate();
    this.residuals = new Residuals(map, C, b, options.units ?? ownUnits(C, b), this.finalGap);
    const mixture = mixData(this.spare.S, map, C);
    this.freePairs = new FreePairs(space, mixture);
    this.system = new HkmSystem(map, {
      timer: this.timer,
      pattern: mixture,
      persistent: this.finalGap < HARD_GAP,
    });
    this.lengths = new StepLength(space);
    this.correctors = affordableCorrectors(map);
    this.startedFeasible = setStart(this.point, map, C, b, options.start ?? { X: 1, S: 1 });
    this.interior.primal = this.startedFeasible;
    this.measures = this.residuals.update(this.point);
  }

  /** The iterates that hold nothing between steps, which a caller may use. */
  get scratch(): Iterate[] {
    return [this.direction, this.spare];
  }

  get leastSigma(): number {
    return this.finalGap / this.residuals.complementarity;
  }

  /** One iteration. Returns false, and leaves the point as it was, when rounding allows no further step. */
  step(): boolean {
    return predictAndCorrect(this);
  }

  factor(): boolean {
    const { point, system } = this;
    if (!(this.factored ? system.factorSchur(point.X) : system.factor(point.X, point.S))) return false;
    this.interior.dual ||= this.timer.time("step", () => this.isDualInterior());
    this.accepts = this.residuals.acceptance(point.y);
    return true;
  }

  predict(): Lengths {
    const { interior, residuals } = this;
    const rhs = { identity: 0, product: -1, pairs: [], ...residuals.shares(1, 1) };
    this.system.solve(this.direction, rhs, () => true);
    const { primal, dual } = this.reach(this.direction, 1 + PREDICTOR_ACCURACY, PREDICTOR_ACCURACY);
    interior.primal ||= primal > PAST_FEASIBLE && residuals.isPrimalClear;
    interior.dual ||= dual > PAST_FEASIBLE && residuals.isDualClear;
    return { primal: Math.min(primal, 1), dual: Math.min(dual, 1) };
  }

  ratioAfter(lengths: Lengths): number {
    return this.timer.time("step", () => this.muAfter(lengths) / this.measures.mu);
  }

  correct(sigma: number, margin: number): Lengths {
    const { interior, residuals, measures } = this;
    const shares = residuals.shares(
      this.share(sigma, interior.primal, measures.primalInfeasibility),
      this.share(sigma, interior.dual || this.startedFeasible, measures.dualInfeasibility),
    );
    const pairs = [[this.direction, this.direction]] as const;
    this.system.solve(
      this.spare,
      { identity: sigma * measures.mu, product: -1, pairs, adjointPairs: !shares.dual, ...shares },
      this.accepts,
    );
    // Where rounding has spoilt the direction, go only as far as balances its error with those that it removes.
    const harm = residuals.harm(this.point.y, this.system.error) / largestError(measures);
    const longest = harm > HARMLESS ? 1 / (1 + harm) : 1;
    const reach = this.reach(this.spare, longest / (1 - margin), margin / 5);
    return { primal: (1 - margin) * reach.primal, dual: (1 - margin) * reach.dual };
  }

  accept(): boolean {
    [this.direction, this.spare] = [this.spare, this.direction];
    return this.system.refinements <= LONG_REFINEMENT;
  }

  move(lengths: Lengths): boolean {
    const moved = this.timer.time("step", () => this.advance(lengths));
    this.measures = this.timer.time("residuals", () => this.residuals.update(this.point));
    return moved;
  }

  /** Whether C - A*(y), which is S plus the residual, is positive definite with room to spare. */
  private isDualInterior(): boolean {
    if (!this.residuals.isDualClear) return false;
    this.map.space.combine(this.spare.S, 1, this.point.S, PAST_FEASIBLE, this.residuals.dual);
    return choleskyBlocks(this.map.space, this.spare.S, this.spare.S);
  }

  /** How much of a residual to remove on the way to sigma mu: at least enough to leave it no larger than the gap. */
  private share(sigma: number, atOnce: boolean, infeasibility: number): number {
    if (atOnce) return 1;
    const { complementarity } = this.residuals;
    const lag = complementarity < SETTLED_GAP ? Math.max(1, infeasibility / complementarity) : 1;
    return 1 - sigma / lag;
  }

  private reach(direction: Iterate, limit: number, accuracy: number): Lengths {
    const { lengths, point, system } = this;
    return this.timer.time("step", () => ({
      primal: lengths.toBoundary(point.X, system.factorX, direction.X, limit, accuracy),
      dual: lengths.toBoundary(point.S, system.factorS, direction.S, limit, accuracy),
    }));
  }

  private muAfter({ primal, dual }: Lengths): number {
    const { point, direction } = this;
    const { space } = this.map;
    const change =
      primal * space.dot(direction.X, point.S) +
      dual * space.dot(point.X, direction.S) +
      primal * dual * space.dot(direction.X, direction.S);
    return Math.max(0, this.measures.mu + change / space.order);
  }

  private advance(lengths: Lengths): boolean {
    const { point, direction, system } = this;
    const primal = this.factorAlong(system.factorX, point.X, direction.X, lengths.primal);
    const dual = this.factorAlong(system.factorS, point.S, direction.S, lengths.dual);
    this.factored = primal > 0 && dual > 0;
    if (!this.factored) return false;
    this.map.space.combine(point.X, 1, point.X, primal, direction.X);
    addScaled(point.y, dual, direction.y);
    this.map.space.combine(point.S, 1, point.S, dual, direction.S);
    this.freePairs.pullDown(point, this.measures.mu, system.factorX.L, system.factorS.L);
    return true;
  }

  /** The longest of a few steps t up to `length` at which M + t D has Cholesky factors, left in `out`; or 0. */
  private factorAlong(out: BlockFactor, M: Float64Array, D: Float64Array, length: number): number {
    for (let t = length, tries = 0; t > 0 && tries <= MOST_BACKTRACKS; t *= BACKTRACK, tries++) {
      if (this.timer.time("factor", () => out.factorAlong(M, t, D))) return t;
    }
    return 0;
  }
}
