import { addScaled, combine, dot } from "./vector.js";

/** A positive definite system M x = r, with the arrays that its solution works in. */
export interface ConjugateSystem {
  /** Starts as r, and is kept up to date. */
  readonly residual: Float64Array;
  readonly direction: Float64Array;
  readonly work: Float64Array;
  precondition(out: Float64Array, residual: Float64Array): void;
  /** out = M direction. The direction is the latest preconditioned residual, plus `kept` times the one before. */
  times(out: Float64Array, direction: Float64Array, kept: number): void;
  /** Given the residual's squared norm under the preconditioner, whose result is still in `work`. */
  isSolved?(energy: number): boolean;
}

/**
 * Preconditioned conjugate gradients from x = 0. Yields the length of each step along `direction`, which the caller
 * adds to x and to whatever depends on x. Ends when rounding leaves no positive curvature.
 */
export function* conjugateGradients(system: ConjugateSystem): Generator<number, void> {
  const { residual, direction, work } = system;
  direction.fill(0);
  for (let previous = Infinity; ; ) {
    system.precondition(work, residual);
    const energy = dot(residual, work);
    if (system.isSolved?.(energy)) return;
    combine(direction, 1, work, energy / previous, direction);
    system.times(work, direction, energy / previous);
    const length = energy / dot(direction, work);
    if (!(length > 0 && length < Infinity)) return;
    addScaled(residual, -length, work);
    previous = energy;
    yield length;
  }
}
