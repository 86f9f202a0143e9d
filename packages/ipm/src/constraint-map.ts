import type { BlockSpace } from "./block-space.js";

/** The linear map A from block matrices to vectors, however its matrices A_k are held. @deprecated */
export interface ConstraintMap {
  readonly space: BlockSpace;
  readonly rows: number;
  /** The time of `schur`, as the operations that a backend's product does meanwhile. Missing means dense. */
  readonly schurCost?: number;
  /** out = A(X). An unsymmetric X counts as its symmetric part. */
  apply(out: Float64Array, X: Float64Array): void;
  /** out = A(P T) for a symmetric P, where that is cheaper than the product. `work` is a spare matrix. */
  applyProduct?(out: Float64Array, P: Float64Array, T: Float64Array, work: Float64Array): void;
  /** out = A*(y) */
  adjoint(out: Float64Array, y: Float64Array): void;
  /** out = alpha A*(y) X + beta out, where that is cheaper than the product. With beta = 0, out is not read. */
  adjointProduct?(
    out: Float64Array,
    alpha: number,
    y: Float64Array,
    X: Float64Array,
    beta: 0 | 1,
    work: Float64Array,
  ): void;
  /** Sets the lower triangle of out to M[k, l] = <A_k, P A_l Q>, for symmetric P and Q. */
  schur(out: Float64Array, P: Float64Array, Q: Float64Array): void;
}
