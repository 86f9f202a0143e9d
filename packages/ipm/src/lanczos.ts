import type { BlockSpace } from "./block-space.js";

const MAX_STEPS = 48;
/** Fewer steps can miss the lowest eigenvalue altogether, and still show a small residual. */
const FIRST_CHECK = 8;
const CHECK_INTERVAL = 3;

/** Sets `out` to a symmetric matrix times v, and may spoil v. */
export type Operator = (out: Float64Array, v: Float64Array) => void;

/** Estimates the lowest eigenvalue of a matrix from products with vectors alone. */
export class Lanczos {
  private readonly vectors: Float64Array[];
  private readonly diagonal = new Float64Array(MAX_STEPS);
  private readonly offDiagonal = new Float64Array(MAX_STEPS);
  private readonly ritzVectors: Float64Array;
  private readonly ritzValues: Float64Array;

  constructor(
    private readonly space: BlockSpace,
    largestOrder: number,
  ) {
    this.vectors = [0, 1, 2, 3].map(() => space.arena.doubles(largestOrder));
    this.ritzVectors = space.arena.doubles(MAX_STEPS * MAX_STEPS);
    this.ritzValues = space.arena.doubles(MAX_STEPS);
  }

  /**
   * Errs on the low side, by about `accuracy` of the answer at most. Values above `ceiling`, which is negative,
   * are of no interest and are not refined. NaN when the matrix is not finite.
   */
  lowest(n: number, operator: Operator, ceiling: number, accuracy: number): number {
    let [previous, current, next, copy] = this.vectors;
    startVector(current, n);
    previous.fill(0);
    for (let k = 1, beta = 0; ; k++) {
      copy.set(current);
      operator(next, copy);
      let alpha = 0;
      for (let i = 0; i < n; i++) alpha += current[i] * next[i];
      let squares = 0;
      for (let i = 0; i < n; i++) {
        next[i] -= alpha * current[i] + beta * previous[i];
        squares += next[i] * next[i];
      }
      beta = Math.sqrt(squares);
      this.diagonal[k - 1] = alpha;
      this.offDiagonal[k - 1] = beta;
      const last = k === MAX_STEPS || !(beta > Math.sqrt(Number.EPSILON) * Math.abs(alpha));
      if (last || (k >= FIRST_CHECK && (k - FIRST_CHECK) % CHECK_INTERVAL === 0)) {
        const [value, error] = this.lowestRitz(k);
        if (last || value - 2 * error > ceiling || error <= -accuracy * value) return value - error;
      }
      for (let i = 0; i < n; i++) next[i] /= beta;
      [previous, current, next] = [current, next, previous];
    }
  }

  /** The lowest eigenvalue of the tridiagonal matrix of k steps, and how far below it the true one may be. */
  private lowestRitz(k: number): [number, number] {
    const { ritzVectors: T, ritzValues: values } = this;
    T.fill(0, 0, k * k);
    for (let i = 0; i < k; i++) {
      T[i * (k + 1)] = this.diagonal[i];
      if (i + 1 < k) T[i * (k + 1) + 1] = this.offDiagonal[i];
    }
    if (!this.space.backend.eigen(k, T, values, true)) return [Number.NaN, 0];
    const residual = this.offDiagonal[k - 1] * Math.abs(T[k - 1]);
    const gap = k > 1 ? values[1] - values[0] - this.offDiagonal[k - 1] * Math.abs(T[2 * k - 1]) : 0;
    return [values[0], gap > residual ? (residual * residual) / gap : residual];
  }
}

/** A fixed unit vector with no pattern that a problem's symmetry could be orthogonal to. */
function startVector(out: Float64Array, n: number): void {
  let squares = 0;
  for (let i = 0, state = 1; i < n; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    out[i] = state;
    squares += out[i] * out[i];
  }
  for (let i = 0; i < n; i++) out[i] /= Math.sqrt(squares);
}
