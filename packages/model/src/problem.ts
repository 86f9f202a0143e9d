/** One diagonal block of X and S: a semidefinite matrix, or a vector of nonnegative numbers. */
export interface Block {
  readonly kind: "psd" | "diagonal";
  readonly size: number;
}

/**
 * Entries of a symmetric block-diagonal matrix, 0-based and in any order. Each position occurs once, with
 * row <= col; an off-diagonal entry stands for both positions, unscaled.
 */
export interface SparseEntries {
  readonly block: Int32Array;
  readonly row: Int32Array;
  readonly col: Int32Array;
  readonly value: Float64Array;
}

/** The entries of all the matrices A_k together; `constraint` holds each entry's k. */
export interface ConstraintEntries extends SparseEntries {
  readonly constraint: Int32Array;
}

/** min <C,X> s.t. A(X) = b, X psd, with its dual: max b'y s.t. S = C - A*(y) psd. */
export interface Problem {
  readonly blocks: readonly Block[];
  readonly C: SparseEntries;
  readonly A: ConstraintEntries;
  readonly b: Float64Array;
}

/** One array per block: all n x n entries of a psd block, or the n entries of a diagonal one. */
export type BlockMatrix = Float64Array[];

/** The primal X, the dual y and its slack S of a problem in standard form. */
export interface Point {
  X: BlockMatrix;
  y: Float64Array;
  S: BlockMatrix;
}

/** The point (Q, q) to come nearest to, laid out as a Point. A missing side is zero. */
export interface Target {
  readonly X?: readonly ArrayLike<number>[];
  readonly y?: ArrayLike<number>;
}

/** Nonnegative weights w in the squared distance, the sum of w (value - target)^2. A missing side is all 1. */
export interface Weights {
  /** One number per block. A diagonal block may have one per entry instead. */
  readonly X?: readonly (number | ArrayLike<number>)[];
  readonly y?: ArrayLike<number>;
}

/** How many numbers a block takes in a BlockMatrix. */
export function blockLength(block: Block): number {
  return block.kind === "psd" ? block.size * block.size : block.size;
}
