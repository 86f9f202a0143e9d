import { addScaled, type BlockSpace, dot, type Iterate, norm, SparseMap, scatter } from "@sdproj/ipm";
import type { Problem, ProjectOptions } from "@sdproj/model";

/** One side's equation: `plain` + sign mu^p weight o (value - target) = 0. */
export interface Equation {
  readonly target: Float64Array;
  /** All 1 in the paper. */
  readonly weight: Float64Array;
  /** The residual of the SDP's own equation, without the pull toward the target. */
  readonly plain: Float64Array;
  /** The factor of mu^p. */
  readonly pull: Float64Array;
}

/**
 * The paper's map, whose zeros are its path:
 *
 *     F_mu(X, y, S) = ( S^1/2 X S^1/2 - mu I,   A*(y) + S - C - mu^p (X - Q),   A(X) - b + mu^p (y - q) )
 */
export class Equations {
  readonly map: SparseMap;
  readonly C: Float64Array;
  readonly b: Float64Array;
  /** The second part of F, with X's target and weights. */
  readonly matrixEquation: Equation;
  /** The third part of F, with y's target and weights. */
  readonly vectorEquation: Equation;

  constructor(
    readonly space: BlockSpace,
    problem: Problem,
    { target, weights }: ProjectOptions,
    readonly p: number,
  ) {
    this.map = new SparseMap(space, problem);
    this.b = problem.b;
    this.C = space.zeros();
    scatter(space, this.C, problem.C);
    const newEquation = (length: number): Equation => ({
      target: new Float64Array(length),
      weight: new Float64Array(length).fill(1),
      plain: space.arena.doubles(length),
      pull: new Float64Array(length),
    });
    this.matrixEquation = newEquation(space.length);
    this.vectorEquation = newEquation(problem.b.length);
    if (target?.X) space.pack(this.matrixEquation.target, target.X);
    if (target?.y) this.vectorEquation.target.set(target.y);
    if (weights?.y) this.vectorEquation.weight.set(weights.y);
    weights?.X?.forEach((weight, index) => {
      const block = space.block(this.matrixEquation.weight, index);
      if (typeof weight === "number") block.fill(weight);
      else block.set(weight);
    });
  }

  newIterate(): Iterate {
    return { X: this.space.zeros(), y: this.space.arena.doubles(this.b.length), S: this.space.zeros() };
  }

  /** Sets both sides' `plain` and `pull` for this point. */
  evaluate({ X, y, S }: Iterate): void {
    const { matrixEquation: dual, vectorEquation: primal } = this;
    this.map.adjoint(dual.plain, y);
    for (let i = 0; i < X.length; i++) {
      dual.plain[i] += S[i] - this.C[i];
      dual.pull[i] = dual.weight[i] * (dual.target[i] - X[i]);
    }
    this.map.apply(primal.plain, X);
    addScaled(primal.plain, -1, this.b);
    for (let k = 0; k < y.length; k++) primal.pull[k] = primal.weight[k] * (y[k] - primal.target[k]);
  }

  /** That side's part of F_mu, at the point last evaluated. */
  residual({ plain, pull }: Equation, mu: number): Float64Array {
    const out = new Float64Array(plain);
    addScaled(out, mu ** this.p, pull);
    return out;
  }

  /**
   * ||F|| as a function of mu that costs O(1), at the point last evaluated, where S^1/2 X S^1/2 has these
   * eigenvalues. It expands the squares about `near`, so that nothing cancels there.
   */
  normNear(near: number, eigenvalues: Float64Array): (mu: number) => number {
    const centring = lineNorm(
      eigenvalues.map((value) => value - near),
      eigenvalues.map(() => -1),
    );
    const [dual, primal] = [this.matrixEquation, this.vectorEquation].map((side) =>
      lineNorm(this.residual(side, near), side.pull),
    );
    return (mu) => {
      const change = mu ** this.p - near ** this.p;
      return Math.max(centring(mu - near), dual(change), primal(change));
    };
  }

  /** The mu_0 of the paper's section 3.1. Overwrites `work`. */
  startingMu(beta: number, work: Iterate): number {
    const { map, p } = this;
    work.X.fill(0);
    this.space.addIdentity(work.X, 1);
    map.apply(work.y, work.X);
    map.adjoint(work.S, this.vectorEquation.target);
    addScaled(work.S, -1, this.C);
    const primal = (norm(work.y) + norm(this.b)) / beta;
    const dual = (norm(this.matrixEquation.target) + norm(work.S)) / beta;
    return Math.max(1, primal ** (2 / (1 + p)), dual ** (1 / (1 - p)));
  }

  /** The starting point of the same section. */
  start(out: Iterate, mu: number): void {
    this.space.addIdentity(out.X.fill(0), mu ** ((1 - this.p) / 2));
    this.space.addIdentity(out.S.fill(0), mu ** ((1 + this.p) / 2));
    out.y.set(this.vectorEquation.target);
  }
}

/** t -> ||origin + t slope|| */
function lineNorm(origin: Float64Array, slope: Float64Array): (t: number) => number {
  const [constant, linear, quadratic] = [dot(origin, origin), 2 * dot(origin, slope), dot(slope, slope)];
  return (t) => Math.sqrt(Math.max(0, constant + t * (linear + t * quadratic)));
}
