import { addScaled, conjugateGradients } from "@sdproj/ipm";
import type { Arena } from "@sdproj/linalg";

type LinearMap = (out: Float64Array, v: Float64Array) => void;

/** Preconditioned conjugate gradients, for systems of one size. */
export class ConjugateGradient {
  private readonly residual: Float64Array;
  private readonly direction: Float64Array;
  private readonly image: Float64Array;

  constructor(size: number, arena: Arena) {
    [this.residual, this.direction, this.image] = [0, 1, 2].map(() => arena.doubles(size));
  }

  /** Sets x near to M^-1 rhs: until the preconditioned residual has shrunk by `factor`, or for `limit` products. */
  solve(
    x: Float64Array,
    times: LinearMap,
    precondition: LinearMap,
    rhs: Float64Array,
    factor: number,
    limit: number,
  ): void {
    const { residual, direction, image } = this;
    x.fill(0);
    residual.set(rhs);
    let [first, steps] = [Number.NaN, 0];
    const isSolved = (energy: number): boolean => {
      if (steps === 0) first = energy;
      return energy <= factor ** 2 * first;
    };
    for (const length of conjugateGradients({
      residual,
      direction,
      work: image,
      precondition,
      times,
      isSolved,
    })) {
      addScaled(x, length, direction);
      if (++steps === limit) return;
    }
  }
}
