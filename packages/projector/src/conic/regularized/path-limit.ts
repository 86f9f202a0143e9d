import { Extrapolation } from "./extrapolation.js";
import type { MeasuredSolution } from "./pulled-solutions.js";
import { CAUTION, MOST_SPOILED, NOISY, RATIO, REFUTING, ROUGH, SETTLED, SMALL_PULL } from "./tolerances.js";

/** The end of the path, in the problem's own units. */
export interface PathEnd {
  /** The projection: x, or z. It may lie outside its constraints by about its error. */
  readonly values: Float64Array;
  /** Relative to 1 + the norm of what has weight. Infinite where the path gave no limit, or was stopped. */
  readonly error: number;
  /** Solutions with a small pull, which are further from the projection but hold their constraints. */
  readonly near: readonly Float64Array[];
  /** Guesses at an optimum of the other side, of which the caller may take whichever fits best. */
  readonly partners: readonly Float64Array[];
}

/** The estimate for a point that is this far from the path's end, relatively, or null if there is none to speak of. */
export function estimateAt({ error }: PathEnd, distance: number): number | null {
  return error + distance < ROUGH ? error + distance : null;
}

/** Extrapolates the solutions with ever smaller pulls, and keeps the limit with the least error. */
export class PathLimit {
  private readonly limits = new Extrapolation();
  private readonly otherLimits = new Extrapolation();
  private best: PathEnd | undefined;
  private exact: Pick<PathEnd, "near" | "partners"> = { near: [], partners: [] };
  private noise = 0;
  private spoiled = 0;

  constructor(
    private readonly relative: (change: Float64Array, values: Float64Array) => number,
    private readonly isCurved: boolean,
  ) {}

  get end(): PathEnd | undefined {
    const { best, exact } = this;
    return (
      best && {
        ...best,
        near: [...best.near, ...exact.near],
        partners: [...best.partners, ...exact.partners],
      }
    );
  }

  /** Takes the two sides of the next solution. Returns whether no later one would help. */
  add(values: Float64Array, other: Float64Array, solution: MeasuredSolution): boolean {
    const relative = (change: Float64Array) => this.relative(change, values);
    const noise = solution.noise + RATIO * this.noise;
    this.noise = solution.noise;
    const partners = [other, ...this.otherLimits.add(other).map(({ limit }) => limit)];
    let end: PathEnd = { values, error: Infinity, near: [values], partners };
    if (solution.isExact) this.exact = { near: end.near, partners: partners.slice(0, 3) };
    const limits = this.limits.add(values);
    for (const { limit, change } of limits) {
      const error = CAUTION * relative(change) + noise;
      // One change alone does not show whether the changes are shrinking.
      if (error < end.error && (limits.length > 1 || error <= NOISY)) end = { ...end, values: limit, error };
    }
    let best = this.best ?? end;
    // A limit may rest for a while before it moves on, so a later one that lies beyond its noise refutes it.
    const apart = relative(best.values.map((value, i) => value - end.values[i]));
    const refuting = this.isCurved && best.error <= NOISY ? REFUTING.curved : REFUTING.plain;
    if (apart > best.error + refuting * noise) best = { ...best, error: apart };
    const isBetter = end.error < best.error;
    best = end.error <= best.error ? end : best;
    this.best = best;
    const isNoisy = noise > Math.max(NOISY, best.error);
    this.spoiled = isNoisy || !(solution.isExact || isBetter) ? this.spoiled + 1 : 0;
    const isSettled = solution.t < SMALL_PULL && best.error + noise < SETTLED;
    return isSettled || (isNoisy && best.error <= NOISY) || this.spoiled > MOST_SPOILED;
  }
}
