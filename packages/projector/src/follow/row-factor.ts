/** A factorization of the Schur matrix M = B B' + ey, where row k of B is sqrt(damping) o G' A_k G. */
export interface RowFactor {
  factor(G: Float64Array, damping: Float64Array, ey?: Float64Array): boolean;
  /** v = M^-1 v. Returns sqrt(v' M^-1 v), of the v that was given. */
  solve(v: Float64Array): number;
}
