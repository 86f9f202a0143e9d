import type { ConstraintMap } from "@sdproj/ipm";

/** Products with thin n x t matrices in a space of one psd block, for a map sparse enough to make them cheap. */
export interface ThinProducts {
  /** out = A*(y) T */
  adjointTimes(out: Float64Array, y: Float64Array, T: Float64Array, t: number): void;
  /** out = A(P T') */
  applyOuter(out: Float64Array, P: Float64Array, T: Float64Array, t: number): void;
  /** As the map's `diagonal`, for P = U diag(d) U', without forming P. */
  factoredDiagonal(out: Float64Array, U: Float64Array, d: Float64Array): void;
}

export interface SliceMap extends Pick<ConstraintMap, "space" | "rows" | "apply" | "adjoint"> {
  /** out_k = <A_k, P A_k P> for a psd P, or a rough guess at it: it only preconditions. */
  diagonal(out: Float64Array, P: Float64Array): void;
  readonly thin?: ThinProducts;
}

/** A better preconditioner than the diagonal for some of the rows, in a space of one psd block. */
export interface Preconditioner {
  /** U holds the eigenvectors, the negative ones first, and d the mean of Omega against the positives for each. */
  prepare(U: Float64Array, d: Float64Array, negatives: number, damping: number): void;
  /** Overwrites the rows that it covers. */
  apply(out: Float64Array, residual: Float64Array): void;
}

/** The set {X psd: A(X) = b}. Its rows may be dependent. */
export interface Slice {
  readonly map: SliceMap;
  readonly b: Float64Array;
  /** A bound on the trace of any X in the set. With one, an empty set can be proved empty. */
  readonly traceBound?: number;
  /** The y with A*(y) = I, in a space of one psd block. A step along it needs no new eigendecomposition. */
  readonly identity?: Float64Array;
  /** Orthonormal columns N, in a space of one psd block, that confine the set to X N = 0. */
  readonly kernel?: Float64Array;
  /** For a thin set: about the least eigenvalue, outside the kernel, that its members are forced to have. */
  readonly thickness?: number;
  readonly preconditioner?: Preconditioner;
}
