import type { Arena, Backend, SparseLdl } from "@sdproj/linalg";
import { maxNorm } from "./vector.js";

const MOST_STEPS = 10;
/** Refinement ends when two steps in a row have each left more than this share of the residual. */
const SLOW = 0.7;
/** A step whose image is below this share of the residual is taken to lie in the null space. */
const NULL_SHARE = 1e-6;

/**
 * Solves K x = b with the factor of a regularized K, by the generalized conjugate residual method. Plain iterative
 * refinement all but stops on each eigenvalue of K below the regularization; this spends a step on it.
 */
export class Refinement {
  /** What the last solve left. */
  readonly residual: Float64Array;
  private readonly zero: Float64Array;
  private readonly directions: { step: Float64Array; image: Float64Array; square: number }[] = [];

  constructor(
    private readonly ldl: SparseLdl,
    private readonly order: number,
    private readonly backend: Backend,
    private readonly arena: Arena,
  ) {
    this.residual = arena.doubles(order);
    this.zero = arena.doubles(order);
  }

  /** Stops once no entry of the residual exceeds `tolerance`, and returns the largest. */
  solve(x: Float64Array, b: Float64Array, tolerance: number): number {
    const { ldl, order, backend, residual } = this;
    ldl.solve(x, b);
    if (tolerance === Infinity) return 0;
    let error = ldl.residual(residual, b, x);
    for (let k = 0, slow = 0; k < MOST_STEPS && error > tolerance && slow < 2; k++) {
      this.directions[k] ??= { step: this.arena.doubles(order), image: this.arena.doubles(order), square: 0 };
      const { step, image } = this.directions[k];
      ldl.solve(step, residual);
      ldl.residual(image, this.zero, step);
      for (let j = 0; j < k; j++) {
        const earlier = this.directions[j];
        const share = backend.dot(order, image, earlier.image) / earlier.square;
        backend.combine(order, 1, image, -share, earlier.image, image);
        backend.combine(order, 1, step, -share, earlier.step, step);
      }
      const square = backend.dot(order, image, image);
      this.directions[k].square = square;
      const length = -backend.dot(order, residual, image) / square;
      // Where equations contradict each other, the step lies in K's null space and its image is rounding.
      if (!(Math.sqrt(square) > NULL_SHARE * error) || !Number.isFinite(length)) break;
      backend.combine(order, 1, x, length, step, x);
      backend.combine(order, 1, residual, length, image, residual);
      const before = error;
      error = maxNorm(residual);
      slow = error > SLOW * before ? slow + 1 : 0;
    }
    return error;
  }
}
