import { addScaled, dot, setScaled } from "@sdproj/ipm";
import type { Arena } from "@sdproj/linalg";

/** Conjugate gradients with a diagonal preconditioner, for systems of one size. */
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
    times: (out: Float64Array, v: Float64Array) => void,
    diagonal: Float64Array,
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
      let squares = 0;
      for (let i = 0; i < x.length; i++) squares += residual[i] ** 2 / diagonal[i];
      if (step === 0) first = squares;
      if (squares <= factor ** 2 * first) return;
      setScaled(direction, squares / previous, direction);
      for (let i = 0; i < x.length; i++) direction[i] += residual[i] / diagonal[i];
      times(image, direction);
      const curvature = dot(direction, image);
      if (!(curvature > 0)) return;
      addScaled(x, squares / curvature, direction);
      addScaled(residual, -squares / curvature, image);
      previous = squares;
    }
  }
}
