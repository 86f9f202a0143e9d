/** A function of one variable that is negative below its root and positive above it. */
export interface RisingFunction {
  /** The value at t. Sets `slope` to the derivative there. */
  evaluate(t: number): number;
  slope: number;
}

/** Bisection alone ends within this many steps on every bracket that the projections use. */
const MAX_STEPS = 200;

/** The root in [low, high], or the end beyond which it lies: Newton's method, with bisection where that strays. */
export function findRoot(f: RisingFunction, low: number, high: number, start: number): number {
  let t = start;
  let last = Infinity;
  let beforeLast = Infinity;
  for (let i = 0; i < MAX_STEPS; i++) {
    const value = f.evaluate(t);
    if (value === 0) return t;
    if (value < 0) low = t;
    else high = t;
    const resolution = Number.EPSILON * Math.max(1, Math.abs(t));
    let step = -value / f.slope;
    if (Math.abs(step) <= resolution || high - low <= resolution) return t;
    if (!(t + step > low && t + step < high && 2 * Math.abs(step) <= beforeLast))
      step = 0.5 * (low + high) - t;
    beforeLast = last;
    last = Math.abs(step);
    t += step;
  }
  return t;
}
