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
  /**
   * The upper triangle of a Hermitian matrix of this order, column by column. An entry off the diagonal takes two
   * rows: its real and its imaginary part, each times sqrt(2).
   */
  | { readonly kind: "hermitian"; readonly order: number }
  /** (x, y, z) with y exp(x / y) <= z and y > 0, and the limits of such points. */
  | { readonly kind: "exponential" }
  /** (x, y, z) with x^alpha y^(1 - alpha) >= |z| and x, y >= 0, where 0 < alpha < 1. */
  | { readonly kind: "power"; readonly alpha: number };

/** min x'Px / 2 + q'x s.t. Ax + s = b, s in the cones. At an optimum Px + q + A'z = 0, z in the dual cones. */
export interface ConicProblem {
  /** The upper triangle of a positive semidefinite matrix. */
  readonly P?: SparseColumns;
  readonly q: Float64Array;
  /** Added to the objective, whose accuracy is relative to its size. Default 0. */
  readonly constant?: number;
  readonly A: SparseColumns;
  readonly b: Float64Array;
  readonly cones: readonly ConeSpec[];
}

export interface ConicPoint {
  x: Float64Array;
  s: Float64Array;
  z: Float64Array;
}

export type ConicLimits = Omit<SolveOptions, "onIterate">;

/** The options of `solveConic`. */
export interface ConicSolveOptions extends ConicLimits {
  /** Further costs, each minimized in turn over the points that are optimal for all before it. */
  readonly priorities?: readonly Float64Array[];
}

/** The options of `projectConic`. */
export interface ConicProjectOptions extends ConicSolveOptions {
  /** Default: zero. */
  readonly target?: { readonly x?: ArrayLike<number>; readonly z?: ArrayLike<number> };
  /** Nonnegative weights in the squared distance, one per entry. Default 1. */
  readonly weights?: { readonly x?: ArrayLike<number>; readonly z?: ArrayLike<number> };
  /** Nonzero at the entries that are not the user's own: they carry no weight and add no dimension. */
  readonly auxiliary?: { readonly x?: ArrayLike<number> };
  /** Makes the dual's target, weights and dimension those of `matrix` z, which has this many rows. */
  readonly dualMap?: { readonly matrix: SparseColumns; readonly rows: number };
  /** Projects x ("primal") or z ("dual") alone. Default: both. */
  readonly only?: "primal" | "dual";
  /** "path" follows Lin's regularized path, which reads no faces and gives no dimensions. Default "auto". */
  readonly method?: "auto" | "path";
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
  /** The side whose point kept growing as the errors fell, which suggests that its optimum is not attained. */
  diverging?: "primal" | "dual";
  primal?: SideReport;
  dual?: SideReport;
  /** The methods and fallbacks that a projection ran, in order. */
  steps?: string[];
  /**
   * Multipliers that prove x the nearest optimum: W (x - target) + A'rows + P quadratic = 0, where `rows` is
   * orthogonal to s and lies in the dual of the face that `exposing`, an optimal z, exposes.
   */
  nearest?: { exposing: Float64Array; rows: Float64Array; quadratic: Float64Array };
}

/** How far some linear forms can move among the optimal solutions. */
export interface RangeResult
  extends Pick<ConicResult, "status" | "message" | "objective" | "iterations" | "seconds" | "warnings"> {
  /** Each form's least and greatest value over the optimal set: infinite for no bound, NaN if it was not found. */
  ranges: [least: number, greatest: number][];
}

/** A problem's optimal set, found once so that many targets can be projected onto it. */
export interface ConicSolutionSet {
  project(options?: Omit<ConicProjectOptions, "priorities" | "method">): Promise<ConicResult>;
}

/** The sparse conic core, with a backend already chosen. */
export interface ConicSolver {
  solve(problem: ConicProblem, options?: ConicSolveOptions): Promise<ConicResult>;
  project(problem: ConicProblem, options?: ConicProjectOptions): Promise<ConicResult>;
  /** Each column of `forms` holds the coefficients of a linear form in x. */
  range(
    problem: ConicProblem,
    options: ConicSolveOptions & { readonly forms: SparseColumns },
  ): Promise<RangeResult>;
  /** Without it, as across a worker, each target starts anew. */
  analyze?(problem: ConicProblem, options?: ConicSolveOptions): Promise<ConicSolutionSet>;
}

/** How many rows a cone takes. */
export function coneRows(cone: ConeSpec): number {
  if (cone.kind === "psd") return (cone.order * (cone.order + 1)) / 2;
  if (cone.kind === "hermitian") return cone.order ** 2;
  return cone.kind === "exponential" || cone.kind === "power" ? 3 : cone.size;
}
