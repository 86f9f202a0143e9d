import { addScaled, type Iterate, multiply, norm, symmetrize } from "@sdproj/ipm";
import { InputError, type LinParameters } from "@sdproj/model";
import { PARTS } from "../follow/path.js";
import type { Equations } from "./equations.js";
import { Frame } from "./frame.js";
import { NewtonDirection } from "./newton-direction.js";

/** Bounds step 3 for a theta very close to 1. The default runs into rounding after 170 trials. */
const MOST_TRIALS = 100_000;

/** Algorithm 1 of A. Lin, "Projection onto the solution set of semidefinite programs", AMO 9(1), 2007. */
export class Algorithm {
  /** Always in the neighbourhood ||F_mu|| <= beta mu. */
  point: Iterate;
  mu: number;
  private next: Iterate;
  /** ||F|| at the point last evaluated, as a function of mu. */
  private distance: (mu: number) => number;
  private readonly pair: Frame;
  private readonly newton: NewtonDirection;
  private readonly direction: Iterate;
  /** The Cholesky factor of S. */
  private readonly L: Float64Array;
  private readonly product: Float64Array;

  /** Step 1. */
  constructor(
    private readonly equations: Equations,
    private readonly parameters: Required<LinParameters>,
  ) {
    const { beta } = parameters;
    this.point = equations.newIterate();
    this.next = equations.newIterate();
    this.direction = equations.newIterate();
    this.L = equations.space.zeros();
    this.product = equations.space.zeros();
    this.pair = new Frame(equations.space);
    this.newton = new NewtonDirection(equations, this.pair);
    // The paper's mu_0 serves at once, unless weights other than 1 call for a larger one.
    for (this.mu = equations.startingMu(beta, this.next); this.mu ** 2 < Infinity; this.mu *= 2) {
      equations.start(this.point, this.mu);
      this.distance = this.evaluate(this.point);
      if (this.distance(this.mu) <= beta * this.mu) return;
    }
    throw new InputError("the starting point of method lin overflows: use a smaller p, or smaller data");
  }

  /** Steps 2 and 3. Returns false when rounding or `isLate` leaves no next iterate; the point and mu then stay for good. */
  step(isLate?: () => boolean): boolean {
    const { point, next, direction, mu } = this;
    const { beta, delta, theta } = this.parameters;
    for (const part of PARTS) next[part].set(point[part]);
    const distance = this.distance(mu);
    if (distance > 0) {
      if (!this.newton.solve(direction, point, mu, isLate)) return false;
      const alpha = Math.min(((1 - delta) * distance) / this.secondOrderSize(), 1);
      for (const part of PARTS) addScaled(next[part], alpha, direction[part]);
    }

    this.distance = this.evaluate(next);
    for (let trial = 0, gamma = theta; trial < MOST_TRIALS && 1 - gamma < 1; trial++, gamma *= theta) {
      const lower = (1 - gamma) * mu;
      if (lower < mu && this.distance(lower) <= beta * lower) {
        [this.point, this.next, this.mu] = [next, point, lower];
        return true;
      }
    }
    return false;
  }

  private evaluate(point: Iterate): (mu: number) => number {
    if (!this.pair.diagonalizePair(point.X, point.S, this.L)) return () => Infinity;
    this.equations.evaluate(point);
    return this.equations.normNear(this.mu, this.pair.values);
  }

  /** ||H_{S^1/2}(dX dS)||. L' is S^1/2 but for an orthogonal factor, which the norm does not see. */
  private secondOrderSize(): number {
    const { space } = this.equations;
    const { product } = this;
    multiply(space, product, this.direction.X, this.direction.S);
    this.pair.triangular("trmm", "left", "T", this.L, product);
    this.pair.triangular("trsm", "right", "T", this.L, product);
    symmetrize(space, product);
    return norm(product);
  }
}
