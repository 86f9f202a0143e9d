import { addScaled, dot, setScaled } from "@sdproj/ipm";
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
    direction.fill(0);
    residual.set(rhs);
    let [first, previous] = [0, Infinity];
    for (let step = 0; step < limit; step++) {
      precondition(image, residual);
      const squares = dot(residual, image);
      if (step === 0) first = squares;
      if (squares <= factor ** 2 * first) return;
      setScaled(direction, squares / previous, direction);
      addScaled(direction, 1, image);
      times(image, direction);
      const curvature = dot(direction, image);
      if (!(curvature > 0)) return;
      addScaled(x, squares / curvature, direction);
      addScaled(residual, -squares / curvature, image);
      previous = squares;
    }
  }
}
