/** A point or a direction, with X and S flat in a BlockSpace. @deprecated */
export interface Iterate {
  readonly X: Float64Array;
  readonly y: Float64Array;
  readonly S: Float64Array;
}

/**
 * The right-hand side of the Newton equations at (X, S), where o is the system's symmetrized product:
 *
 *     dX o S + X o dS          = identity I + product (X o S) - sum over pairs (a, b) of a.X o b.S
 *     A*(dy) + dS - ex dX      = dual
 *     A(dX) + ey dy            = primal
 * @deprecated
 */
export interface NewtonRhs {
  readonly identity: number;
  readonly product: number;
  /** Earlier solutions from the same factorization. */
  readonly pairs: readonly (readonly [Iterate, Iterate])[];
  /** Promises that S = -A*(y) in each of the pairs, which can save work. */
  readonly adjointPairs?: boolean;
  /** Missing means zero. */
  readonly dual?: Float64Array;
  readonly primal: Float64Array;
}

/** @deprecated */
export interface NewtonSystem {
  /** `ey` has one weight per row; missing means zero. Returns false when X or S is not positive definite. */
  factor(X: Float64Array, S: Float64Array, ey?: Float64Array): boolean;
  /** X and S must be unchanged since `factor`. */
  solve(out: Iterate, rhs: NewtonRhs): void;
}
