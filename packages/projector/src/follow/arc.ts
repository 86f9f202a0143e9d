import { addScaled, dot, type Iterate, type NewtonSystem, setScaled } from "@sdproj/ipm";
import { addPull, copyIterate, dualOffset, newIterate, type Path, primalOffset } from "./path.js";

/** The coefficient of s^j in (1 - s)^power. */
function binomial(power: number, j: number): number {
  let value = 1;
  for (let i = 0; i < j; i++) value *= (i - power) / (i + 1);
  return value;
}

/**
 * The Taylor series in s of an arc from a point near the path to the path's end at s = 1. Along it mu and
 * the linear residuals shrink as (1 - s), and XS - mu I as (1 - s)^2. Tying the residuals to mu keeps the
 * arc bounded on problems that have no strictly feasible point.
 */
export class Arc {
  private readonly terms: Iterate[];
  private readonly dualRhs: Float64Array;
  private readonly primalRhs: Float64Array;
  /** Whether sums are taken in powers of sqrt(mu), as a path that is not analytic in mu needs. */
  private inRoot = false;

  constructor(
    private readonly path: Path,
    private readonly system: NewtonSystem,
    private readonly base: Iterate,
    order: number,
  ) {
    this.terms = Array.from({ length: order }, () => newIterate(path.map));
    this.dualRhs = path.map.space.zeros();
    this.primalRhs = path.map.space.arena.doubles(path.map.rows);
  }

  /** The first term: mu times the rate at which the point moves as mu falls. */
  get tangent(): Iterate {
    return this.terms[0];
  }

  /** The Newton step toward XS = mu I that leaves the linear residuals alone. Overwrites the series. */
  centring(mu: number): Iterate {
    const primal = this.primalRhs.fill(0);
    this.system.solve(this.terms[0], { identity: mu, product: -1, pairs: [], primal });
    return this.terms[0];
  }

  /** Computes the series. The system must be factored at the base point. */
  expand(mu: number): void {
    const { path, terms, base, dualRhs, primalRhs } = this;
    for (let j = 1; j <= terms.length; j++) {
      if (j === 1) {
        dualOffset(dualRhs, path, base, mu);
        primalOffset(primalRhs, path, base, mu);
        setScaled(dualRhs, -1, dualRhs);
        setScaled(primalRhs, -1, primalRhs);
      } else {
        dualRhs.fill(0);
        primalRhs.fill(0);
      }
      for (let i = 0; i < j; i++) {
        const { X, y } = i === 0 ? base : terms[i - 1];
        if (path.primal) addPull(dualRhs, binomial(path.primal.power, j - i), path.primal, mu, X, i === 0);
        if (path.dual) addPull(primalRhs, -binomial(path.dual.power, j - i), path.dual, mu, y, i === 0);
      }
      this.system.solve(terms[j - 1], {
        identity: mu * (binomial(1, j) - binomial(2, j)),
        product: binomial(2, j),
        pairs: terms.slice(0, j - 1).map((term, i) => [term, terms[j - 2 - i]] as const),
        dual: j === 1 || path.primal ? dualRhs : undefined,
        primal: primalRhs,
      });
    }
    const fractional = [path.primal, path.dual].some((pull) => pull && !Number.isInteger(pull.power));
    this.inRoot = fractional || this.rootDirections(mu) > 0.5;
  }

  /** out = the point at which mu has shrunk to `ratio` of its value; 0 gives the path's end. */
  at(out: Iterate, ratio: number): void {
    copyIterate(out, this.base);
    this.terms.forEach((term, index) => {
      const weight = this.weight(index + 1, ratio);
      addScaled(out.X, weight, term.X);
      addScaled(out.y, weight, term.y);
      addScaled(out.S, weight, term.S);
    });
  }

  /** s^j; or, with sqrt(ratio) = 1 - u and so s = 2u (1 - u/2), the part of s^j up to the series' order in u. */
  private weight(j: number, ratio: number): number {
    if (!this.inRoot) return (1 - ratio) ** j;
    const u = 1 - Math.sqrt(ratio);
    let sum = 0;
    for (let i = 0; i + j <= this.terms.length; i++) sum += binomial(j, i) * (u / 2) ** i;
    return (2 * u) ** j * sum;
  }

  /** About how many directions have X and S both of size sqrt(mu): only they leave a trace in the last term. */
  private rootDirections(mu: number): number {
    const order = this.terms.length;
    const last = this.terms[order - 1];
    return (dot(last.X, this.base.S) + dot(this.base.X, last.S)) / (2 * mu * binomial(0.5, order));
  }
}
