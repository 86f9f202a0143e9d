import { type ConstraintMap, type Iterate, UNTIMED } from "@sdproj/ipm";
import { addMultiple, type DoubleDoubles, ddDot, fromDoubles, roundInto, zeros } from "./double-double.js";
import { type DoubleDoubleIterate, DoubleDoubleSystem } from "./double-double-system.js";
import { type Measures, Residuals } from "./residuals.js";
import type { Run, RunOptions } from "./run.js";
import { setStart } from "./start.js";
import { centring } from "./step-rule.js";
import { ownUnits } from "./units.js";

/** Steps stay well inside the cone: on these problems centrality counts for more than speed. */
const FRACTION = 0.9;
const BACKTRACK = 0.9;
const SHORTEST_STEP = 1e-4;

/**
 * The central path in double-double arithmetic, for small problems on which doubles give out. `point` and
 * `measures` are those of the iterate once it is rounded to doubles.
 */
export class DoubleDoubleRun implements Run {
  readonly point: Iterate;
  readonly interior = { primal: false, dual: false };
  measures: Measures;
  private readonly system: DoubleDoubleSystem;
  private readonly residuals: Residuals;
  private readonly iterate: DoubleDoubleIterate;
  private readonly C: DoubleDoubles;
  private readonly b: DoubleDoubles;

  constructor(
    private readonly map: ConstraintMap,
    C: Float64Array,
    b: Float64Array,
    private readonly options: RunOptions,
  ) {
    const { space, rows } = map;
    this.point = { X: space.zeros(), y: space.arena.doubles(rows), S: space.zeros() };
    setStart(this.point, map, C, b, options.start ?? { X: 1, S: 1 });
    this.iterate = { X: fromDoubles(this.point.X), y: zeros(rows), S: fromDoubles(this.point.S) };
    this.C = fromDoubles(C);
    this.b = fromDoubles(b);
    this.system = new DoubleDoubleSystem(map);
    this.residuals = new Residuals(map, C, b, options.units ?? ownUnits(C, b), 0);
    this.measures = this.residuals.update(this.point);
  }

  step(): boolean {
    const { point, iterate } = this;
    if (!(this.options.timer ?? UNTIMED).time("double-double", () => this.advance())) return false;
    for (const key of ["X", "y", "S"] as const) roundInto(point[key], iterate[key]);
    this.measures = this.residuals.update(point);
    return true;
  }

  private advance(): boolean {
    const { system } = this;
    const { X, y, S } = this.iterate;
    if (!system.factor(X, S)) return false;
    const primalResidual = system.minusApply(this.b, X);
    const dualResidual = addMultiple(system.minusAdjoint(this.C, y), -1, S);
    const complementarity = ddDot(X, S);

    const predictor = system.solve(0, primalResidual, dualResidual);
    const predicted = { primal: this.length(X, predictor.X), dual: this.length(S, predictor.S) };
    const after = ddDot(
      addMultiple(X.slice(), predicted.primal, predictor.X),
      addMultiple(S.slice(), predicted.dual, predictor.S),
    );
    const sigma = Math.max(0.1, centring(after / complementarity, predicted));

    const share = (residual: DoubleDoubles): DoubleDoubles => addMultiple(residual.slice(), -sigma, residual);
    const target = (sigma * complementarity) / this.map.space.order;
    const direction = system.solve(target, share(primalResidual), share(dualResidual), predictor);
    // Equal steps keep both residuals in step with mu, so that only a missing optimum makes the iterates grow.
    const length = Math.min(this.length(X, direction.X), this.length(S, direction.S));
    addMultiple(X, length, direction.X);
    addMultiple(y, length, direction.y);
    addMultiple(S, length, direction.S);
    return length > 0;
  }

  /** A step of at most 1 that leaves M well inside the cone; 0 if there is none to speak of. */
  private length(M: DoubleDoubles, D: DoubleDoubles): number {
    for (let t = 1; t > SHORTEST_STEP; t *= BACKTRACK) {
      if (this.system.cholesky(addMultiple(M.slice(), t / FRACTION, D))) return t;
    }
    return 0;
  }
}
