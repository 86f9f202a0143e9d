import type { ConeSpec } from "@sdproj/model";

/** The slacks s lie in the cone ("primal") and the multipliers z in its dual ("dual"). */
export type ConeSide = "primal" | "dual";

/**
 * Where the entries of -H stand in a symmetric matrix: one triangle, each position once, every diagonal included.
 * An index below the problem's number of rows m is that row. Index m + k is the k-th extra row of this object:
 * eliminating the extra rows leaves -H, which keeps a diagonal plus a few outer products sparse.
 */
export interface HessianPattern {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** The sign of each extra row's pivot. With -1 for the cone's own rows, the matrix is quasi-definite. */
  readonly extraSigns: Int8Array;
}

/** A face of the cone on rows `start` to `start + length - 1`: the points `basis` u, with u in `cone`. */
export interface Face {
  readonly start: number;
  readonly length: number;
  /** "free" is the whole space, which is the zero cone's dual. */
  readonly cone: ConeSpec | { readonly kind: "free"; readonly size: number };
  /** Column-major with `length` rows and independent columns. Absent where it is the identity. */
  readonly basis?: Float64Array;
  /** The u of the point that the face was read from. */
  readonly coordinates: Float64Array;
}

/** A part of H as explicit entries. */
export type Hessian = Pick<Cone, "pattern" | "hessian">;

/**
 * A semidefinite cone, on which H takes V to R (weights o R'VR) R'. The matrices are column-major, and follow each
 * `scale` and `project`.
 */
export interface Congruence {
  readonly start: number;
  readonly order: number;
  readonly R: Float64Array;
  /** The inverse of R'. */
  readonly Q: Float64Array;
  /** Undefined where all are 1. Otherwise R is orthogonal. */
  weights(): Float64Array | undefined;
}

/**
 * All of a problem's cones of one kind, so that loops stay tight and kernels batched. Vectors have one entry per
 * row of the problem, and each method reads and writes this object's rows alone.
 */
export interface Cone {
  /** The barrier parameter: s'z / degree is mu on the central path. */
  readonly degree: number;
  /** Whether the cone is self-scaled, so that Nesterov-Todd scaling applies. */
  readonly isSymmetric: boolean;
  readonly pattern: HessianPattern;

  /** Sets s and z to the central point with mu = 1. */
  center(s: Float64Array, z: Float64Array): void;
  /** The largest t for which v - t c is in the cone, c being the center. Infinity for the zero cone. */
  margin(v: Float64Array, side: ConeSide): number;

  /**
   * Sets H for a step from the interior pair (s, z), with H z = s. With `dualOnly`, a cone that is not symmetric
   * takes mu times its dual barrier's Hessian instead. Returns false if the pair is not interior.
   */
  scale(s: Float64Array, z: Float64Array, mu: number, dualOnly: boolean): boolean;
  /** Writes the entries of -H, in the order of `pattern`. */
  hessian(values: Float64Array): void;
  /** The semidefinite cones of at least this order. A linear solver may apply their H without its entries. */
  congruences?(leastOrder: number): Congruence[];
  /** The rest of H, without the congruences that begin on these rows. */
  hessianWithout?(starts: ReadonlySet<number>): Hessian;
  /** out = H v. */
  multiply(out: Float64Array, v: Float64Array): void;
  /**
   * The c for which a step with ds + H dz = -c aims at the central point with this mu, from the pair that was
   * last scaled. It includes `weight` times the second-order term of the predictor (ds, dz). With mu and weight
   * both zero it is s.
   */
  corrector(out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number): void;
  /** The longest step, up to `limit`, that keeps the pair that was last scaled in the cones. */
  maxStep(ds: Float64Array, dz: Float64Array, limit: number): number;
  /**
   * How near to the central path the pair that was last scaled is after this step: the least, over the cones that
   * are not symmetric, of degree / (grad f(s)' grad f*(z)), which is mu on the path and 0 on the boundary.
   * Infinity for a symmetric cone.
   */
  centrality(ds: Float64Array, dz: Float64Array, step: number): number;

  /** out = the Euclidean projection of v on the cone. Sets H = (J + d) / (1 - J + d), J being its Jacobian. */
  project(out: Float64Array, v: Float64Array, d: number): void;
  /**
   * Splits v into s - z, with s the projection of v, and visits the smallest face that holds s ("primal") or z
   * ("dual"), for each cone. A face that is the origin alone is skipped. An eigenvalue of s or z, or its like,
   * counts as zero up to `threshold`; a negative threshold thus gives the face that the other side exposes.
   */
  faces(v: Float64Array, side: ConeSide, threshold: number, visit: (face: Face) => void): void;
}
