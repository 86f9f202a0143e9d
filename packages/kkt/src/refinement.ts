import type { SparseLdl, Workspace } from "@sdproj/linalg";
import { KERNELS, type Kernels } from "./kernel-module.js";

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
  private readonly kernels: Kernels;
  private readonly zero: Float64Array;
  private readonly directions: { step: Float64Array; image: Float64Array; square: number }[] = [];

  constructor(
    private readonly ldl: SparseLdl,
    private readonly order: number,
    private readonly space: Workspace,
  ) {
    this.kernels = space.kernels(KERNELS);
    this.residual = space.doubles(order);
    this.zero = space.doubles(order);
  }

  /** Stops once no entry of the residual exceeds `tolerance`, and returns the largest. */
  solve(x: Float64Array, b: Float64Array, tolerance: number): number {
    const { ldl, order, kernels, residual } = this;
    ldl.solve(x, b);
    if (tolerance === Infinity) return 0;
    let error = ldl.residual(residual, b, x);
    for (let k = 0, slow = 0; k < MOST_STEPS && error > tolerance && slow < 2; k++) {
      this.directions[k] ??= { step: this.space.doubles(order), image: this.space.doubles(order), square: 0 };
      const { step, image } = this.directions[k];
      ldl.solve(step, residual);
      ldl.residual(image, this.zero, step);
      for (let j = 0; j < k; j++) {
        const earlier = this.directions[j];
        const share = kernels.dot(order, image, earlier.image) / earlier.square;
        kernels.subtractPair(order, image, step, share, earlier.image, earlier.step);
      }
      const square = kernels.dot(order, image, image);
      this.directions[k].square = square;
      const length = -kernels.dot(order, residual, image) / square;
      // Where equations contradict each other, the step lies in K's null space and its image is rounding.
      if (!(Math.sqrt(square) > NULL_SHARE * error) || !Number.isFinite(length)) break;
      kernels.subtractPair(order, x, residual, -length, step, image);
      const before = error;
      error = kernels.maxNorm(order, residual);
      slow = error > SLOW * before ? slow + 1 : 0;
    }
    return error;
  }
}
