import { addScaled, combine, type Iterate, multiplySparse, type NewtonSystem, setScaled } from "@sdproj/ipm";
import { dualOffset, PARTS, type Path, primalOffset } from "./path.js";

/** The coefficient of s^j in (1 - s)^power. */
function binomial(power: number, j: number): number {
  let value = 1;
  for (let i = 0; i < j; i++) value *= (i - power) / (i + 1);
  return value;
}

/**
 * The coefficient of s^j in (1 - s)^2 (1 - s/2). The symmetrized product couples a direction that stays with one
 * that vanishes by a factor 2 - s. Cancelling that makes the response to a small deviation a polynomial.
 */
function fading(j: number): number {
  return (binomial(2, j) + binomial(3, j)) / 2;
}

/** With sqrt(1 - s) = 1 - u, the coefficient of u^k in s^j. */
function inRoots(j: number, k: number): number {
  return k < j ? 0 : binomial(j, k - j) * 2 ** (2 * j - k);
}

/**
 * The Taylor series in s of an arc from a point near the path to the path's end at s = 1. Along it mu and
 * the linear residuals shrink as (1 - s), and XS - mu I faster. Tying the residuals to mu keeps the arc
 * bounded on problems that have no strictly feasible point.
 */
export class Arc {
  private readonly dualRhs: Float64Array;
  private readonly primalRhs: Float64Array;
  /** Whether sums are taken in powers of sqrt(mu), as a path that is not analytic in mu needs. */
  inRoot = false;
  /** Whether the series in mu converges slowly. The sums are then only as good as the base point is centred. */
  slow = false;

  constructor(
    private readonly path: Path,
    private readonly system: NewtonSystem,
    private readonly base: Iterate,
    /** Room for the series, whose order is their number. */
    private readonly terms: Iterate[],
  ) {
    this.dualRhs = path.map.space.zeros();
    this.primalRhs = path.map.space.arena.doubles(path.map.rows);
  }

  /**
   * A step to XS = mu I that leaves the linear residuals alone: Newton's, or with `fully` the whole series,
   * which converges only near the path. Overwrites the terms.
   */
  centring(mu: number, fully: boolean): Iterate {
    const { terms } = this;
    const primal = this.primalRhs.fill(0);
    const order = fully ? terms.length : 1;
    this.system.solve(terms[0], { identity: mu, product: -1, pairs: [], primal });
    for (let j = 2; j <= order; j++) {
      this.system.solve(terms[j - 1], { identity: 0, product: 0, pairs: this.pairs(j), primal });
    }
    for (const term of terms.slice(1, order))
      for (const part of PARTS) addScaled(terms[0][part], 1, term[part]);
    return terms[0];
  }

  /** Computes the series. The system must be factored at the base point. */
  expand(mu: number): void {
    const { path, terms, base, dualRhs, primalRhs } = this;
    for (let j = 1; j <= terms.length; j++) {
      if (j === 1) {
        dualOffset(dualRhs, path, base);
        primalOffset(primalRhs, path, base);
        setScaled(dualRhs, -1, dualRhs);
        setScaled(primalRhs, -1, primalRhs);
      } else primalRhs.fill(0);
      this.system.solve(terms[j - 1], {
        identity: mu * (binomial(1, j) - fading(j)),
        product: fading(j),
        pairs: this.pairs(j),
        dual: j === 1 ? dualRhs : undefined,
        primal: primalRhs,
      });
    }
  }

  /** Chooses the variable in which the series' last term is the smaller. `work` is overwritten. */
  chooseVariable(mu: number, work: Float64Array): void {
    const { terms, dualRhs } = this;
    const order = terms.length;
    this.inRoot = false;
    const last = this.localNorm(terms[order - 1].X, work);
    // A direction in which X and S are both of size sqrt(mu) leaves this much in the last term.
    this.slow = last > 0.5 * mu * Math.abs(binomial(0.5, order));
    if (!this.slow) return;
    dualRhs.fill(0);
    for (let j = 1; j <= order; j++) addScaled(dualRhs, inRoots(j, order), terms[j - 1].X);
    this.inRoot = this.localNorm(dualRhs, work) < last;
  }

  /** out = the point at which mu has shrunk to `ratio` of its value; 0 gives the path's end. */
  at(out: Iterate, ratio: number): void {
    this.terms.forEach((term, index) => {
      const weight = this.weight(index + 1, ratio);
      for (const part of PARTS)
        combine(out[part], 1, (index === 0 ? this.base : out)[part], weight, term[part]);
    });
  }

  /** s^j, or the part of it up to the series' order in u. */
  private weight(j: number, ratio: number): number {
    if (!this.inRoot) return (1 - ratio) ** j;
    let sum = 0;
    for (let k = j; k <= this.terms.length; k++) sum += inRoots(j, k) * (1 - Math.sqrt(ratio)) ** k;
    return sum;
  }

  /** The earlier terms whose products make up the coefficient of s^j. */
  private pairs(j: number): (readonly [Iterate, Iterate])[] {
    return this.terms.slice(0, j - 1).map((term, i) => [term, this.terms[j - 2 - i]] as const);
  }

  /** |S^1/2 M S^1/2|, in which every direction of X has size mu. */
  private localNorm(M: Float64Array, work: Float64Array): number {
    const { space } = this.path.map;
    multiplySparse(space, work, 1, this.base.S, M, 0);
    let sum = 0;
    space.blocks.forEach(({ kind, size: n }, index) => {
      const at = space.offsets[index];
      for (let j = 0; j < n; j++) {
        if (kind === "diagonal") sum += work[at + j] ** 2;
        else for (let i = 0; i < n; i++) sum += work[at + i + j * n] * work[at + j + i * n];
      }
    });
    return Math.sqrt(Math.abs(sum));
  }
}
