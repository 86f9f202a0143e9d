import type { BlockMatrix, Point } from "./problem.js";

/** How a run ended. It is `optimal` only after a check on the data as they were given. */
export type Status =
  | "optimal"
  | "inaccurate"
  | "primal_infeasible"
  | "dual_infeasible"
  | "iteration_limit"
  | "time_limit"
  | "stalled"
  | "aborted";

/** Primal residual, X's cone violation, dual residual, S's cone violation, duality gap, complementarity. */
export type Dimacs = [number, number, number, number, number, number];

/** Multipliers y with b'y >= 0 and -A*(y) psd on what the earlier steps left of the cone. */
export interface ReductionStep {
  readonly rows: number[];
  readonly multipliers: number[];
}

/** Why a problem has no feasible point on one side. */
export type Certificate =
  /** b'y = 1 and -A*(y) is psd, so no X is feasible. */
  | { readonly kind: "dual_ray"; readonly y: Float64Array }
  /** <C,X> = -1, A(X) = 0 and X is psd, so no y is feasible. */
  | { readonly kind: "primal_ray"; readonly X: BlockMatrix }
  /** Each step with b'y = 0 confines X to a smaller face. The last has b'y > 0, so no X is feasible. */
  | { readonly kind: "reduction"; readonly steps: ReductionStep[] };

/** The solution or certificate of a problem in standard form, with its errors and cost. */
export interface SolveResult extends Point {
  status: Status;
  /** The status in plain words, with its cause where one is known. */
  message: string;
  /** <C,X>. */
  objective: number;
  /** b'y. */
  dualObjective: number;
  /** Measured on the problem as it was given. */
  dimacs: Dimacs;
  iterations: number;
  seconds: number;
  /** Seconds spent in each phase of the work. The phases' names may change between releases. */
  timings: Record<string, number>;
  backend: string;
  certificate?: Certificate;
  /** From the functions of `sdproj`: a sentence for each option that had no effect. */
  warnings?: string[];
}

/** What is known of one side's projection. */
export interface SideReport {
  /** "unattained" means that this side appears to have no optimal point. */
  status: Status | "unattained";
  /** The weighted distance from the target to the answer. */
  distance: number;
  /** Estimates ||answer - projection|| / (1 + ||projection||). Null where no estimate could be made. */
  errorEstimate: number | null;
  /** The solution set's dimension: 0 means unique. Null where it could not be decided. */
  dimension: number | null;
  /** The largest rank of X, or of S, over the solution set. Null where it could not be decided. */
  rank: number | null;
}

/** A side that was not asked for has no report, and its part of the point is just some optimum. */
export interface ProjectResult extends SolveResult {
  primal?: SideReport;
  dual?: SideReport;
  /** The methods and fallbacks that ran, in order. Their names may change between releases. */
  steps?: string[];
}
