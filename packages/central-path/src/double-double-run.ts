import { type ConstraintMap, type Iterate, UNTIMED } from "@sdproj/ipm";
import { addMultiple, type DoubleDoubles, ddDot, fromDoubles, roundInto, zeros } from "./double-double.js";
import { type DoubleDoubleIterate, DoubleDoubleSystem } from "./double-double-system.js";
import { type PathSystem, predictAndCorrect } from "./predictor-corrector.js";
import { type Measures, Residuals } from "./residuals.js";
import type { Run, RunOptions } from "./run.js";
import { setStart } from "./start.js";
import type { Lengths } from "./step-rule.js";
import { ownUnits } from "./units.js";

/** Steps stay well inside the cone: on these problems centrality counts for more than speed. */
const FRACTION = 0.9;
const BACKTRACK = 0.9;
const SHORTEST_STEP = 1e-4;

/**
 * The central path in double-double arithmetic, for small problems on which doubles give out. `point` and
 * `measures` are those of the iterate once it is rounded to doubles.
 */
export class DoubleDoubleRun implements Run, PathSystem {
  readonly correctors = 1;
  readonly leastSigma = 0.1;
  readonly point: Iterate;
  readonly interior = { primal: false, dual: false };
  measures: Measures;
  private readonly system: DoubleDoubleSystem;
  private readonly residuals: Residuals;
  private readonly iterate: DoubleDoubleIterate;
  private readonly C: DoubleDoubles;
  private readonly b: DoubleDoubles;
  private primalResidual = zeros(0);
  private dualResidual = zeros(0);
  private direction: DoubleDoubleIterate;
  private trial: DoubleDoubleIterate;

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
    this.direction = this.trial = this.iterate;
    this.C = fromDoubles(C);
    this.b = fromDoubles(b);
    this.system = new DoubleDoubleSystem(map);
    this.residuals = new Residuals(map, C, b, options.units ?? ownUnits(C, b), 0);
    this.measures = this.residuals.update(this.point);
  }

  step(): boolean {
    const { point, iterate } = this;
    if (!(this.options.timer ?? UNTIMED).time("double-double", () => predictAndCorrect(this))) return false;
    for (const key of ["X", "y", "S"] as const) roundInto(point[key], iterate[key]);
    this.measures = this.residuals.update(point);
    return true;
  }

  factor(): boolean {
    const { system } = this;
    const { X, y, S } = this.iterate;
    this.primalResidual = system.minusApply(this.b, X);
    this.dualResidual = addMultiple(system.minusAdjoint(this.C, y), -1, S);
    return system.factor(X, S);
  }

  predict(): Lengths {
    this.direction = this.system.solve(0, this.primalResidual, this.dualResidual);
    return this.reach(this.direction);
  }

  ratioAfter({ primal, dual }: Lengths): number {
    const { X, S } = this.iterate;
    const after = ddDot(
      addMultiple(X.slice(), primal, this.direction.X),
      addMultiple(S.slice(), dual, this.direction.S),
    );
    return after / ddDot(X, S);
  }

  correct(sigma: number): Lengths {
    const share = (residual: DoubleDoubles): DoubleDoubles => addMultiple(residual.slice(), -sigma, residual);
    const target = (sigma * ddDot(this.iterate.X, this.iterate.S)) / this.map.space.order;
    this.trial = this.system.solve(
      target,
      share(this.primalResidual),
      share(this.dualResidual),
      this.direction,
    );
    const { primal, dual } = this.reach(this.trial);
    // Equal steps keep both residuals in step with mu, so that only a missing optimum makes the iterates grow.
    const length = Math.min(primal, dual);
    return { primal: length, dual: length };
  }

  accept(): boolean {
    this.direction = this.trial;
    return true;
  }

  move({ primal: length }: Lengths): boolean {
    for (const key of ["X", "y", "S"] as const) addMultiple(this.iterate[key], length, this.direction[key]);
    return length > 0;
  }

  private reach({ X, S }: DoubleDoubleIterate): Lengths {
    return { primal: this.length(this.iterate.X, X), dual: this.length(this.iterate.S, S) };
  }

  /** A step of at most 1 that leaves M well inside the cone; 0 if there is none to speak of. */
  private length(M: DoubleDoubles, D: DoubleDoubles): number {
    for (let t = 1; t > SHORTEST_STEP; t *= BACKTRACK) {
      if (this.system.cholesky(addMultiple(M.slice(), t / FRACTION, D))) return t;
    }
    return 0;
  }
}
