import type { SchurPlan } from "./schur-plan.js";
import type { SparseFactor } from "./sparse-factor.js";
import type { PanelProduct, SparseLdl, SymmetricPattern } from "./sparse-ldl.js";
import type { KernelModule } from "./workspace.js";

/** "N" takes a matrix as it is, "T" takes its transpose. */
export type Transpose = "N" | "T";
export type Side = "left" | "right";

/** Arrays in a backend's own memory, freed together. Each stays valid until `release`. */
export interface Arena {
  /** A zeroed array. Throws a RangeError when the memory runs out. */
  doubles(length: number): Float64Array;
  integers(length: number): Int32Array;
  /** Frees every array given out so far. The arena can then be used again. */
  release(): void;
}

/**
 * Dense linear algebra on column-major matrices with no padding between columns.
 *
 * Any Float64Array that is long enough is a valid operand; one from `arena()`, or a subarray of one, is
 * never copied. An output must not overlap an input. Any dimension may be zero.
 *
 * `count` (default 1) repeats a kernel on that many operands packed back to back, so that thousands of
 * tiny blocks cost one call.
 */
export interface Backend {
  readonly name: string;
  readonly threads: number;
  /** The most bytes that this backend's arenas can hold at once. */
  readonly capacity: number;

  arena(): Arena;

  /** C = alpha A + beta B, over n entries. Here C may be A or B. */
  combine(n: number, alpha: number, A: Float64Array, beta: number, B: Float64Array, C: Float64Array): void;

  /** The sum of A[i] B[i] over n entries. */
  dot(n: number, A: Float64Array, B: Float64Array): number;

  /** A = (A + A') / 2, where A is n x n. */
  symmetrize(n: number, A: Float64Array, count?: number): void;

  /** C = alpha op(A) op(B) + beta C, where C is m x n and op(A) is m x k. With beta = 0, C is not read. */
  gemm(
    transA: Transpose,
    transB: Transpose,
    m: number,
    n: number,
    k: number,
    alpha: number,
    A: Float64Array,
    B: Float64Array,
    beta: number,
    C: Float64Array,
    count?: number,
  ): void;

  /** The lower triangle of C = alpha op(A) op(A)' + beta C, where op(A) is n x k. The rest is untouched. */
  syrk(
    trans: Transpose,
    n: number,
    k: number,
    alpha: number,
    A: Float64Array,
    beta: number,
    C: Float64Array,
    count?: number,
  ): void;

  /** B = op(L)^-1 B on the left, or B op(L)^-1 on the right. B is m x n. Reads only L's lower triangle. */
  trsm(
    side: Side,
    trans: Transpose,
    m: number,
    n: number,
    L: Float64Array,
    B: Float64Array,
    count?: number,
  ): void;

  /** B = op(L) B on the left, or B op(L) on the right. B is m x n. Reads only L's lower triangle. */
  trmm(
    side: Side,
    trans: Transpose,
    m: number,
    n: number,
    L: Float64Array,
    B: Float64Array,
    count?: number,
  ): void;

  /**
   * Overwrites A's lower triangle with L, where A = L L'. The strict upper triangle is neither read nor
   * written. Returns false when a matrix is not positive definite or not finite.
   */
  cholesky(n: number, A: Float64Array, count?: number): boolean;

  /** Overwrites the Cholesky factor L with both triangles of (L L')^-1. */
  choleskyInverse(n: number, L: Float64Array, count?: number): void;

  /**
   * Cholesky with diagonal pivoting, of the semidefinite matrix in A's lower triangle. Stops when no
   * remaining diagonal entry exceeds `tolerance`, and returns the number r of steps taken. The lower
   * trapezoid of A's first r columns is then L, with (L L')[i, j] close to A[pivots[i], pivots[j]];
   * `pivots` is a permutation of 0..n-1. The rest of A is unspecified.
   */
  pivotedCholesky(n: number, A: Float64Array, pivots: Int32Array, tolerance: number): number;

  /**
   * Householder LQ of the m x n matrix A, m <= n, without Q. Leaves a lower triangular L with L L' = A A'
   * in the first m columns, zeros above its diagonal included. The other columns are unspecified.
   */
  lq(m: number, n: number, A: Float64Array): void;

  /**
   * Eigenvalues, ascending, of the symmetric matrix in A's lower triangle. With `vectors`, A's columns
   * become the orthonormal eigenvectors; without, A is destroyed. Returns false on input that is not finite.
   */
  eigen(n: number, A: Float64Array, values: Float64Array, vectors: boolean, count?: number): boolean;

  /**
   * C = alpha A' B + beta C for n x n matrices, skipping A's zeros. With beta = 0, C is not read. Returns false,
   * and leaves C alone, when A has more than `limit` nonzeros.
   */
  sparseProduct(
    n: number,
    alpha: number,
    A: Float64Array,
    B: Float64Array,
    beta: number,
    C: Float64Array,
    limit: number,
  ): boolean;

  /** B = (L L')^-1 B, where B is n x columns. */
  sparseSolve(n: number, L: SparseFactor, columns: number, B: Float64Array): void;

  /**
   * Sets the lower triangle of the m x m matrix M to the sum of <A_k, P A_l Q>, over the terms l of the plan
   * and the terms k from l on in the same cell. P and Q are symmetric. A term l that lacks vectors, in a cell
   * larger than 1 x 1, is left to the caller's dense products. The rest of M is unspecified.
   */
  sparseSchur(plan: SchurPlan, m: number, P: Float64Array, Q: Float64Array, M: Float64Array): void;

  /**
   * What `createSparseLdl` calls. Without it, that function factors in plain TypeScript. A backend built on this one
   * may pass a faster `product`, for the large panels.
   */
  sparseLdl?(pattern: SymmetricPattern, signs: Int8Array, product?: PanelProduct): SparseLdl;

  /**
   * The module's kernels, which run compiled when the backend knows its hash and all their arrays come from
   * `arena()`. Otherwise they run as TypeScript. Compiled kernels check no bounds.
   */
  link?<Kernels extends object>(module: KernelModule<Kernels>): Kernels;

  /** Stops any worker threads. A backend never keeps a process alive, so calling this is optional. */
  dispose(): void;
}
