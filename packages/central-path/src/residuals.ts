import { type ConstraintMap, combine, dot, ErrorScales, type Iterate, norm, setScaled } from "@sdproj/ipm";
import type { Units } from "./units.js";

/** The state of an iterate. The three errors are relative, as DIMACS defines them. */
export interface Measures {
  /** <X,S> over the order of X. */
  readonly mu: number;
  readonly objective: number;
  readonly dualObjective: number;
  readonly primalInfeasibility: number;
  readonly dualInfeasibility: number;
  /** The larger of <X,S> and |<C,X> - b'y|. */
  readonly gap: number;
  /** The Frobenius norms of X and S. */
  readonly normX: number;
  readonly normS: number;
}

/** The largest of the three relative errors; Infinity when one is NaN. */
export function largestError({ primalInfeasibility, dualInfeasibility, gap }: Measures): number {
  const error = Math.max(primalInfeasibility, dualInfeasibility, gap);
  return Number.isNaN(error) ? Infinity : error;
}

/** A dual residual this small beside S is the rounding in S itself. */
const SLACK_ROUNDING = 2 * Number.EPSILON;
/** One this small beside the final gap, and beside S's least eigenvalue, is not worth removing. */
const NEGLIGIBLE = 1e-3;
const CLEAR_OF_ROUNDING = 1e-8;
/** A step seldom gains more than this factor, so it may add this share of the present errors... */
const DIRECTION_ERROR = 1e-2;
/** ...though a large gap is no reason to lose feasibility. */
const EARLY_GAP = 1e-5;

/** An iterate's residuals. */
export class Residuals {
  /** b - A(X) */
  readonly primal: Float64Array;
  /** C - A*(y) - S */
  readonly dual: Float64Array;
  /** <X,S>, relative as the gap is. */
  complementarity = 0;
  /** Whether a residual stands so far above rounding that small shares of it still mean something. */
  isPrimalClear = false;
  isDualClear = false;
  /** The rows have a scale each, in `units`. */
  private readonly scales: ErrorScales;
  private gapScale = 1;
  private dualIsNegligible = false;
  private primalShare = 1;
  private dualShare = 1;

  constructor(
    private readonly map: ConstraintMap,
    private readonly C: Float64Array,
    private readonly b: Float64Array,
    private readonly units: Units,
    private readonly finalGap: number,
  ) {
    this.scales = new ErrorScales(1, 1 / units.slack, 1 / units.objective);
    this.primal = map.space.arena.doubles(map.rows);
    this.dual = map.space.zeros();
  }

  update({ X, y, S }: Iterate): Measures {
    const { map, C, b, primal, dual, units } = this;
    const { space } = map;
    map.apply(primal, X);
    combine(primal, 1, b, -1, primal);
    map.adjoint(dual, y);
    space.combine(dual, 1, C, -1, dual);
    space.combine(dual, 1, dual, -1, S);
    const objective = space.dot(C, X);
    const complementarity = space.dot(X, S);
    const [dualNorm, normX, normS] = [dual, X, S].map((M) => Math.sqrt(space.dot(M, M)));
    const negligible =
      units.slack * dualNorm <= NEGLIGIBLE * this.finalGap &&
      dualNorm <= (NEGLIGIBLE * complementarity) / (space.order * normX);
    this.dualIsNegligible = negligible || dualNorm <= SLACK_ROUNDING * normS;
    this.isPrimalClear = norm(primal) > CLEAR_OF_ROUNDING * normX;
    this.isDualClear = dualNorm > CLEAR_OF_ROUNDING * normS;
    this.primalShare = 1;
    this.dualShare = 1;
    const dualObjective = dot(b, y);
    this.gapScale = this.scales.gap(objective, dualObjective);
    this.complementarity = complementarity / this.gapScale;
    return {
      mu: complementarity / space.order,
      objective,
      dualObjective,
      ...this.scales.relative({
        primal: this.infeasibility(primal),
        dual: dualNorm,
        objective,
        dualObjective,
        complementarity,
      }),
      normX,
      normS,
    };
  }

  /** Tells whether an error in a direction's primal equations would go unnoticed in the next measures. */
  acceptance(y: Float64Array): (error: Float64Array) => boolean {
    const { primal, complementarity, gapScale, finalGap } = this;
    const allowed = (level: number): number => Math.max(DIRECTION_ERROR * level, finalGap / 2);
    const infeasibility = allowed(Math.max(this.infeasibility(primal), Math.min(complementarity, EARLY_GAP)));
    const gap = gapScale * allowed(Math.max(complementarity, Math.abs(dot(y, primal)) / gapScale));
    return (error) => this.infeasibility(error) <= infeasibility && Math.abs(dot(y, error)) <= gap;
  }

  /** What an error in a direction's primal equations adds to the relative errors, after a full step. */
  harm(y: Float64Array, error: Float64Array): number {
    return Math.max(this.infeasibility(error), Math.abs(dot(y, error)) / this.gapScale);
  }

  private infeasibility(residual: Float64Array): number {
    const { rows } = this.units;
    let squares = 0;
    for (let k = 0; k < rows.length; k++) squares += (rows[k] * residual[k]) ** 2;
    return Math.sqrt(squares);
  }

  /** These positive shares of the residuals, as the right sides of Newton equations. Rescales them in place. */
  shares(primalShare: number, dualShare: number): { primal: Float64Array; dual?: Float64Array } {
    const { primal, dual } = this;
    setScaled(primal, primalShare / this.primalShare, primal);
    this.primalShare = primalShare;
    if (this.dualIsNegligible) return { primal };
    if (dualShare !== this.dualShare) this.map.space.combine(dual, dualShare / this.dualShare, dual, 0, dual);
    this.dualShare = dualShare;
    return { primal, dual };
  }
}
