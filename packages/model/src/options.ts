import type { ConicSolver } from "./conic/conic.js";
import type { Point, Problem, Target, Weights } from "./problem.js";
import type { ProjectResult, SolveResult } from "./result.js";

export const DEFAULT_TOLERANCE = 1e-7;
/** A projection is `optimal` with an error estimate of up to this many times the tolerance. */
export const ESTIMATE_ALLOWANCE = 10;

/** One iteration's state. The measures are relative, and those of the problem that the phase works on. */
export interface Progress {
  readonly phase: string;
  /** Counted over the whole run, from 1. */
  readonly iteration: number;
  readonly seconds: number;
  readonly mu: number;
  readonly primalInfeasibility: number;
  readonly dualInfeasibility: number;
  readonly gap: number;
}

/** The tolerance, limits and callbacks of a run. */
export interface SolveOptions {
  /** `optimal` needs DIMACS errors of at most this, and error estimates of at most 10 times it. Default 1e-7. */
  readonly tolerance?: number;
  /** A limit on the iterations of all phases together. The default depends on the method. */
  readonly maxIterations?: number;
  /** In seconds, checked between iterations. Default: none. */
  readonly timeLimit?: number;
  /** Ends the run after the current iteration, with status `aborted` and the best point so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Receives a copy of each iterate on the way to the optimal set, in the problem's own terms. Slows the run. */
  readonly onIterate?: (point: Point) => void;
}

/** The parameters of Lin's Algorithm 1, each strictly between 0 and 1. */
export interface LinParameters {
  /** The regularization is mu^p. Default 0.5. */
  readonly p?: number;
  /** The neighbourhood's width. Default 0.9. */
  readonly beta?: number;
  /** The share of the residual that a unit step must remove. Default 0.1. */
  readonly delta?: number;
  /** The ratio between the reductions of mu that are tried. Default 0.8. */
  readonly theta?: number;
}

/** The options of `project`. */
export interface ProjectOptions extends SolveOptions {
  /** Default: zero, which gives the least-norm solution. */
  readonly target?: Target;
  readonly weights?: Weights;
  /** Projects one side and skips the other's work. Default: both. */
  readonly only?: "primal" | "dual";
  /** Default "auto". */
  readonly method?: "auto" | "path" | "lin";
  readonly lin?: LinParameters;
}

/** The two solvers with a backend already chosen. */
export interface Solver {
  solve(problem: Problem, options?: SolveOptions): Promise<SolveResult>;
  project(problem: Problem, options?: ProjectOptions): Promise<ProjectResult>;
  /** Without it, programs are solved in standard form, which has no quadratic, exponential or power terms. */
  readonly conic?: ConicSolver;
}
