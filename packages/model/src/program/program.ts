import type { ProjectOptions, SolveOptions } from "../options.js";
import type { Dimacs, SideReport, SolveResult } from "../result.js";

/** A constant plus linear terms. Indices start at 0, and repeated terms add up. */
export interface AffineForm {
  readonly constant?: number;
  readonly scalars?: readonly (readonly [variable: number, coefficient: number])[];
  /** Entries of F in <F, X>, in either triangle. An off-diagonal entry stands for both positions, unscaled. */
  readonly matrices?: readonly (readonly [variable: number, row: number, col: number, coefficient: number])[];
}

/** A missing or infinite bound is no bound. Equal bounds fix the value. */
export interface Bounds {
  readonly lower?: number;
  readonly upper?: number;
}

/** A named scalar variable, with its bounds. */
export interface ProgramScalar extends Bounds {
  readonly name: string;
  /** Marks a variable that only serves a reformulation: it carries no weight and adds no dimension. */
  readonly auxiliary?: boolean;
}

/** A symmetric positive semidefinite matrix variable. */
export interface ProgramMatrix {
  readonly name: string;
  readonly size: number;
  /** As for a scalar. */
  readonly auxiliary?: boolean;
}

/** A named condition on affine forms: bounds on one, or a cone that holds several. */
export type ProgramConstraint =
  /** lower <= form <= upper */
  | ({ readonly kind: "linear"; readonly name: string; readonly form: AffineForm } & Bounds)
  /** For forms (t, x...), t >= ||x||. For rotated ones (p, q, x...), 2pq >= ||x||^2 with p, q >= 0. */
  | {
      readonly kind: "second_order" | "rotated";
      readonly name: string;
      readonly forms: readonly AffineForm[];
    }
  /**
   * For forms (t, s, r), t >= s exp(r / s) with s > 0, or a limit of such points. In the dual cone,
   * t >= -r exp(s / r - 1) with r < 0, or a limit of such points.
   */
  | {
      readonly kind: "exponential" | "dual_exponential";
      readonly name: string;
      readonly forms: readonly AffineForm[];
    }
  /**
   * For forms (p..., x...) with one p per exponent, prod p^a >= ||x|| and p >= 0, where the a are the positive
   * `exponents` divided by their sum. In the dual cone, prod (p / a)^a >= ||x||.
   */
  | {
      readonly kind: "power" | "dual_power";
      readonly name: string;
      readonly exponents: readonly number[];
      readonly forms: readonly AffineForm[];
    }
  /** The symmetric matrix with these entries, each in either triangle, is psd. Repeated entries add up. */
  | {
      readonly kind: "psd";
      readonly name: string;
      readonly size: number;
      readonly entries: readonly (readonly [row: number, col: number, form: AffineForm])[];
    };

/** A conic program in its author's own variables, as plain data. */
export interface Program {
  readonly sense: "minimize" | "maximize";
  readonly objective: AffineForm;
  /**
   * Entries of Q in a further term x'Qx / 2 of the objective, where x is the scalars. Each is in either triangle,
   * an off-diagonal one stands for both positions, and repeated ones add up. The objective must be convex in a
   * minimization and concave in a maximization.
   */
  readonly quadratic?: readonly (readonly [row: number, col: number, coefficient: number])[];
  readonly scalars: readonly ProgramScalar[];
  readonly matrices: readonly ProgramMatrix[];
  readonly constraints: readonly ProgramConstraint[];
}

/** A number for each scalar variable, and all n x n entries of each matrix variable. */
export interface ProgramValues {
  scalars: Float64Array;
  matrices: Float64Array[];
}

/**
 * One array per constraint. A linear one has one number: the optimum's rate of change as its bound rises.
 * A cone has a vector in its dual cone, and a psd constraint all n x n entries of a psd matrix, in either sense.
 */
export type ProgramDuals = Float64Array[];

/** Values and duals as input, laid out as in a result. In a target, what is missing is zero. */
export interface ProgramPoint {
  readonly scalars?: ArrayLike<number>;
  readonly matrices?: readonly ArrayLike<number>[];
  readonly duals?: readonly ArrayLike<number>[];
}

/** Nonnegative weights in the squared distance: one per variable, and one per constraint's dual. Default 1. */
export interface ProgramWeights {
  readonly scalars?: ArrayLike<number>;
  readonly matrices?: ArrayLike<number>;
  readonly duals?: ArrayLike<number>;
}

/** The options of `solveProgram` and `analyzeProgram`. */
export interface ProgramSolveOptions extends Omit<SolveOptions, "onIterate"> {
  /** Whether the variables become X ("primal") or y ("dual") of the standard form. Default "auto": by size. */
  readonly form?: "auto" | "primal" | "dual";
  /** Further objectives, each minimized in turn over the points that are optimal for all before it. */
  readonly priorities?: readonly AffineForm[];
}

/** The options of `rangeProgram`. */
export interface ProgramRangeOptions extends Omit<ProgramSolveOptions, "form"> {
  /** Default: each scalar variable. */
  readonly forms?: readonly AffineForm[];
}

/** A program's optimal set, found once so that many targets can be projected onto it. */
export interface ProgramSolutionSet {
  project(
    options?: Omit<ProgramProjectOptions, "form" | "priorities" | "method" | "lin">,
  ): Promise<ProgramResult>;
}

/** The options of `projectProgram`. */
export interface ProgramProjectOptions
  extends ProgramSolveOptions,
    Pick<ProjectOptions, "only" | "method" | "lin"> {
  readonly target?: ProgramPoint;
  readonly weights?: ProgramWeights;
}

/** Why a program has no optimum. Duals here have the signs that they would have in a minimization. */
export type ProgramCertificate =
  /** The constraints, combined with these duals, contradict the variables' bounds and cones. */
  | { readonly kind: "dual_ray"; readonly duals: ProgramDuals }
  /** A direction that keeps any feasible point feasible and improves the objective at rate 1. */
  | ({ readonly kind: "primal_ray" } & ProgramValues)
  /** Each combination but the last confines the feasible points to a smaller face. The last leaves none. */
  | { readonly kind: "reduction"; readonly steps: ProgramDuals[] }
  /** Each direction but the last confines the feasible duals to a smaller face. The last leaves none. */
  | { readonly kind: "primal_reduction"; readonly steps: ProgramValues[] };

/** A program's solution or certificate, in its own variables and constraints. */
export interface ProgramResult
  extends ProgramValues,
    Pick<SolveResult, "status" | "message" | "iterations" | "seconds" | "timings" | "backend" | "warnings"> {
  /** In the program's own sense, with its constant. */
  objective: number;
  /** The bound on the objective that the duals prove. */
  dualObjective: number;
  duals: ProgramDuals;
  /** The duals of each scalar's bounds, signed as a linear constraint's, and of each matrix variable's cone. */
  reducedCosts: ProgramValues;
  /** Measured on the program as it was given. */
  dimacs: Dimacs;
  certificate?: ProgramCertificate;
  /** The projection of the variables. Ranks belong to the standard form, so `rank` is null. */
  primal?: SideReport;
  /** The projection of the constraints' duals. */
  dual?: SideReport;
  /** The methods and fallbacks that a projection ran, in order. */
  steps?: string[];
  nearest?: NearestCertificate;
}

/**
 * With a result's own duals, which cut out the optimal set, this proves that its variables are the optimum nearest
 * to the target: weights * (variables - target) + Q quadratic is the sum of `duals` times the constraints'
 * gradients, plus multipliers of the variables' own bounds and cones. Signs are as in a minimization.
 */
export interface NearestCertificate {
  readonly duals: ProgramDuals;
  /** Optimal duals to cut out the optimal set with, in place of the result's. Signed as a result's are. */
  readonly exposing?: ProgramDuals;
  /** One number per scalar. Absent without a quadratic objective. */
  readonly quadratic?: Float64Array;
}

/** The objectives and errors of a point, as `checkProgram` measures them. */
export interface ProgramCheck {
  objective: number;
  /** Null without duals. */
  dualObjective: number | null;
  /** Violations of the linear constraints, and of the bounds and cones; the same for the dual; the gaps. */
  dimacs: [number, number, number | null, number | null, number | null, number | null];
  /** The largest error in a row, bound, cone or dual equation, each relative to its own terms. */
  rowError: number;
  /** Where that is, as a phrase. Null if there is no error. */
  worstRow: string | null;
}
