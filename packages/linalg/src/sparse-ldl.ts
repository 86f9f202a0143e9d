/** The upper triangle of a symmetric matrix, by columns, with rising row indices and every diagonal entry. */
export interface SymmetricPattern {
  readonly order: number;
  readonly start: Int32Array;
  readonly index: Int32Array;
}

/** C = beta C - A B', where C is m x n and A is m x k. The number after each matrix is its column stride. */
// biome-ignore format: a matrix beside its stride
export type PanelProduct = (
  m: number, n: number, k: number,
  A: Float64Array, lda: number,
  B: Float64Array, ldb: number,
  beta: number,
  C: Float64Array, ldc: number,
) => void;

/** LDL' of a quasi-definite matrix K of fixed pattern. The ordering and the symbolic work are done once. */
export interface SparseLdl {
  /** K's entries, in the order of the pattern. Fill them before `factor`. */
  readonly values: Float64Array;
  /** The nonzeros of L below its diagonal, and the floating-point operations of one `factor`. */
  readonly nonzeros: number;
  readonly flops: number;
  /**
   * Factors K + diag(shift). A pivot whose product with its expected sign is at most `epsilon` is replaced by
   * that sign times `delta`. Returns how many were replaced, or -1 if the factor is not finite.
   */
  factor(shift: Float64Array, epsilon: number, delta: number): number;
  /** x = (L D L')^-1 b. Here x may be b. */
  solve(x: Float64Array, b: Float64Array): void;
  /** out = b - K x, without the shift. Returns the largest |out[i]|, or NaN. Here out may be b, but not x. */
  residual(out: Float64Array, b: Float64Array, x: Float64Array): number;
  /** The sum of log |D[i]|. */
  logDeterminant(): number;
  release(): void;
}
