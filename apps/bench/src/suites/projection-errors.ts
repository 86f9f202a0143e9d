import { relativeError } from "@sdproj/fixtures";
import type { Point, ProjectResult, Weights } from "@sdproj/model";
import type { Goal } from "../suite.js";
import type { Cell } from "../table.js";

/** How far an estimate may fall short of the true error, and the error below which none is asked for. */
const ESTIMATE_FACTOR = 10;
const NEGLIGIBLE_ERROR = 1e-9;

export const EXACT: Goal = { claim: "optimal, with errors of at most 1e-7 in X and y" };
export const isExact = (error: number, status: string): boolean => status === "optimal" && error <= 1e-7;
export const ESTIMATED: Goal = { claim: "the true error is at most 10 times the estimate, or 1e-9" };

export interface ProjectionErrors {
  readonly cells: Record<string, Cell>;
  /** The larger of the two sides' errors. */
  readonly error: number;
  readonly estimated: boolean;
}

/** Compares a projection and its estimates with the exact answer. A side with no estimate promises nothing. */
export function projectionErrors(result: ProjectResult, answer: Point, weights?: Weights): ProjectionErrors {
  const weighed = ({ X }: Point): Float64Array[] => X.filter((_, block) => weights?.X?.[block] !== 0);
  const sides = [
    { error: relativeError(weighed(result), weighed(answer)), estimate: result.primal?.errorEstimate },
    { error: relativeError(result.y, answer.y), estimate: result.dual?.errorEstimate },
  ];
  const [X, y] = sides;
  return {
    cells: {
      status: result.status,
      iterations: result.iterations,
      "X error": X.error,
      "X estimate": X.estimate,
      "y error": y.error,
      "y estimate": y.estimate,
    },
    error: Math.max(X.error, y.error),
    estimated: sides.every(
      ({ error, estimate }) => error <= Math.max(NEGLIGIBLE_ERROR, ESTIMATE_FACTOR * (estimate ?? Infinity)),
    ),
  };
}
