import type { SolveOptions } from "../options.js";
import type { SideReport, SolveResult } from "../result.js";

/** Compressed sparse columns. Column j has the entries start[j] to start[j + 1] - 1, with rising row indices. */
export interface SparseColumns {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/** A cone on consecutive rows. */
export type ConeSpec =
  /** `size` rows. A second-order cone holds (t, x...) with t >= ||x||. */
  | { readonly kind: "zero" | "nonnegative" | "second_order"; readonly size: number }
  /** The upper triangle of a matrix of this order, column by column, with off-diagonal entries times sqrt(2). */
  | { readonly kind: "psd"; readonly order: number }
  /** (x, y, z) with y exp(x / y) <= z and y > 0, and the limits of such points. */
  | { readonly kind: "exponential" }
  /** (x, y, z) with x^alpha y^(1 - alpha) >= |z| and x, y >= 0, where 0 < alpha < 1. */
  | { readonly kind: "power"; readonly alpha: number };

/** min x'Px / 2 + q'x s.t. Ax + s = b, s in the cones. At an optimum Px + q + A'z = 0, z in the dual cones. */
export interface ConicProblem {
  /** The upper triangle of a positive semidefinite matrix. */
  readonly P?: SparseColumns;
  readonly q: Float64Array;
  readonly A: SparseColumns;
  readonly b: Float64Array;
  readonly cones: readonly ConeSpec[];
}

export interface ConicPoint {
  x: Float64Array;
  s: Float64Array;
  z: Float64Array;
}

export type ConicSolveOptions = Omit<SolveOptions, "onIterate">;

export interface ConicProjectOptions extends ConicSolveOptions {
  /** Default: zero. */
  readonly target?: { readonly x?: ArrayLike<number>; readonly z?: ArrayLike<number> };
  /** Nonnegative weights in the squared distance, one per entry. Default 1. */
  readonly weights?: { readonly x?: ArrayLike<number>; readonly z?: ArrayLike<number> };
  /** Nonzero at the entries that are not the user's own: they carry no weight and add no dimension. */
  readonly auxiliary?: { readonly x?: ArrayLike<number>; readonly z?: ArrayLike<number> };
  /** Projects x ("primal") or z ("dual") alone. Default: both. */
  readonly only?: "primal" | "dual";
}

/**
 * With `primal_infeasible`, z is the proof: A'z = 0 and b'z = -1. With `dual_infeasible`, x and s are:
 * Px = 0, Ax + s = 0 and q'x = -1.
 */
export interface ConicResult
  extends ConicPoint,
    Pick<SolveResult, "status" | "message" | "iterations" | "seconds" | "timings" | "backend" | "warnings"> {
  objective: number;
  dualObjective: number;
  primal?: SideReport;
  dual?: SideReport;
  /** The methods and fallbacks that a projection ran, in order. */
  steps?: string[];
  /**
   * Multipliers that prove x the nearest optimum: W (x - target) + A'rows + P quadratic = 0, where `rows` is
   * orthogonal to s and lies in the dual of the face that z exposes.
   */
  nearest?: { rows: Float64Array; quadratic: Float64Array };
}

/** The sparse conic core, with a backend already chosen. */
export interface ConicSolver {
  solve(problem: ConicProblem, options?: ConicSolveOptions): Promise<ConicResult>;
  project(problem: ConicProblem, options?: ConicProjectOptions): Promise<ConicResult>;
}

/** How many rows a cone takes. */
export function coneRows(cone: ConeSpec): number {
  if (cone.kind === "psd") return (cone.order * (cone.order + 1)) / 2;
  return cone.kind === "exponential" || cone.kind === "power" ? 3 : cone.size;
}
