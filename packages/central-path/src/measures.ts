/** The state of an iterate, in the terms of the data that the run was given. */
export interface Measures {
  /** <X,S> over the order of X. */
  readonly mu: number;
  readonly objective: number;
  readonly dualObjective: number;
  /** ||b - A(X)|| / (1 + max |b|) */
  readonly primalInfeasibility: number;
  /** ||C - A*(y) - S|| / (1 + max |C|) */
  readonly dualInfeasibility: number;
  /** The larger of <X,S> and |<C,X> - b'y|, over 1 + |<C,X>| + |b'y|, all times `objectiveScale`. */
  readonly gap: number;
}

/** The largest of the three relative errors; Infinity when one is NaN. */
export function largestError({ primalInfeasibility, dualInfeasibility, gap }: Measures): number {
  const error = Math.max(primalInfeasibility, dualInfeasibility, gap);
  return Number.isNaN(error) ? Infinity : error;
}
