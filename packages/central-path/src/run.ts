import {
  addScaled,
  type ConstraintMap,
  choleskyBlocks,
  combine,
  dot,
  HkmSystem,
  type Iterate,
  maxAbs,
  norm,
  StepLength,
  setScaled,
  type Timer,
  UNTIMED,
} from "@sdproj/ipm";
import type { Measures } from "./measures.js";

export interface RunOptions {
  /** Multiplies the sizes of the first X and S. Default 1. */
  readonly startScale?: number;
  /** The user's objective over this problem's, for the relative gap. Default 1. */
  readonly objectiveScale?: number;
  readonly timer?: Timer;
}

export class CentralPathRun {
  /** Updated in place by `step`. */
  readonly point: Iterate;
  readonly system: HkmSystem;
  measures: Measures;
  private readonly primalResidual: Float64Array;
  private readonly dualResidual: Float64Array;
  private readonly predictor: Iterate;
  private readonly corrector: Iterate;
  private readonly lengths: StepLength;
  private readonly timer: Timer;
  private readonly primalScale: number;
  private readonly dualScale: number;

  constructor(
    private readonly map: ConstraintMap,
    private readonly C: Float64Array,
    private readonly b: Float64Array,
    private readonly options: RunOptions = {},
  ) {
    const { space, rows } = map;
    const iterate = (): Iterate => ({ X: space.zeros(), y: space.arena.doubles(rows), S: space.zeros() });
    this.timer = options.timer ?? UNTIMED;
    this.point = iterate();
    this.predictor = iterate();
    this.corrector = iterate();
    this.primalResidual = space.arena.doubles(rows);
    this.dualResidual = space.zeros();
    this.system = new HkmSystem(map, { timer: this.timer });
    this.lengths = new StepLength(space);
    this.primalScale = 1 + maxAbs(b);
    this.dualScale = 1 + maxAbs(C);
    const scale = options.startScale ?? 1;
    space.addIdentity(this.point.X, scale * Math.max(10, space.order) * this.primalScale);
    space.addIdentity(this.point.S, scale * Math.max(10, Math.sqrt(space.order), norm(C)));
    this.measures = this.measure();
  }

  private factored = false;

  /** One iteration. Returns false, and leaves the point as it was, when rounding allows no further step. */
  step(): boolean {
    const { point, system, predictor, corrector, primalResidual, dualResidual, timer } = this;
    const { X, y, S } = point;
    const { mu } = this.measures;
    if (!(this.factored ? system.factorSchur(X) : system.factor(X, S))) return false;
    const residuals = { primal: primalResidual, dual: dualResidual };
    const acceptable = Math.max(1e-3 * norm(primalResidual), (1e-3 * Math.min(1e-6, mu)) / (1 + norm(y)));
    system.solve(predictor, { identity: 0, product: -1, pairs: [], ...residuals }, Infinity);
    let [p, d] = this.reach(predictor, 1, 0.05);
    const order = this.map.space.order;
    const predicted =
      mu +
      (p * dot(predictor.X, S) + d * dot(X, predictor.S) + p * d * dot(predictor.X, predictor.S)) / order;
    const sigma = Math.min(1, Math.max(predicted / mu, 0) ** Math.max(1, 3 * Math.min(p, d) ** 2));
    const fraction = 0.9 + 0.09 * Math.min(p, d);
    setScaled(primalResidual, 1 - sigma, primalResidual);
    setScaled(dualResidual, 1 - sigma, dualResidual);
    system.solve(
      corrector,
      { identity: sigma * mu, product: -1, pairs: [[predictor, predictor]], ...residuals },
      acceptable,
    );
    [p, d] = this.reach(corrector, 1 / fraction, 0.005);
    const moved = timer.time("step", () => {
      p = this.inside(X, system.factorX, corrector.X, fraction * p);
      d = this.inside(S, system.factorS, corrector.S, fraction * d);
      this.factored = p > 0 && d > 0;
      if (!this.factored) return false;
      addScaled(X, p, corrector.X);
      addScaled(y, d, corrector.y);
      addScaled(S, d, corrector.S);
      return true;
    });
    this.measures = this.measure();
    return moved;
  }

  private reach(direction: Iterate, limit: number, accuracy: number): [number, number] {
    const { lengths, point, system } = this;
    return this.timer.time("step", () => [
      lengths.toBoundary(point.X, system.factorX, direction.X, limit, accuracy),
      lengths.toBoundary(point.S, system.factorS, direction.S, limit, accuracy),
    ]);
  }

  private inside(M: Float64Array, L: Float64Array, D: Float64Array, length: number): number {
    for (let t = length, tries = 0; tries < 12; t *= 0.7, tries++) {
      combine(L, 1, M, t, D);
      if (choleskyBlocks(this.map.space, L, L)) return t;
    }
    return 0;
  }

  private measure(): Measures {
    const { map, C, b, primalResidual, dualResidual } = this;
    const { X, y, S } = this.point;
    map.apply(primalResidual, X);
    combine(primalResidual, 1, b, -1, primalResidual);
    map.adjoint(dualResidual, y);
    let squares = 0;
    let complementarity = 0;
    let objective = 0;
    for (let i = 0; i < X.length; i++) {
      const residual = C[i] - dualResidual[i] - S[i];
      dualResidual[i] = residual;
      squares += residual * residual;
      complementarity += X[i] * S[i];
      objective += C[i] * X[i];
    }
    const dualObjective = dot(b, y);
    const unit = 1 / (this.options.objectiveScale ?? 1);
    return {
      mu: complementarity / map.space.order,
      objective,
      dualObjective,
      primalInfeasibility: norm(primalResidual) / this.primalScale,
      dualInfeasibility: Math.sqrt(squares) / this.dualScale,
      gap:
        Math.max(complementarity, Math.abs(objective - dualObjective)) /
        (unit + Math.abs(objective) + Math.abs(dualObjective)),
    };
  }
}
