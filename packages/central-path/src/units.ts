import { ErrorScales, type ReducedProblem } from "@sdproj/ipm";
import type { Problem } from "@sdproj/model";

/** What takes residuals and objectives to the user's units, where the data have been rescaled. */
export interface Units {
  /** The user's objective over this one. */
  readonly objective: number;
  /** What each entry of b - A(X) adds to the relative primal infeasibility. */
  readonly rows: Float64Array;
  /** The relative dual infeasibility over ||C - A*(y) - S||. */
  readonly slack: number;
}

/** The units of data that are the user's own. */
export function ownUnits(C: Float64Array, b: Float64Array): Units {
  const { primal, dual } = ErrorScales.of(C, b);
  return { objective: 1, rows: new Float64Array(b.length).fill(1 / primal), slack: 1 / dual };
}

/** Reads presolve's scale factors off its lifts, so that a run can estimate its errors on the original data. */
export function originalUnits(original: Problem, reduced: ReducedProblem): Units {
  const { b } = reduced.problem;
  const objective = reduced.objectiveScale;
  // A row's residual times its multiplier is a term of the objective, whatever the scaling.
  const factors = reduced.liftDual(new Float64Array(b.length).fill(1)).filter((factor) => factor !== 0);
  const { primal, dual } = ErrorScales.of(original.C.value, original.b);
  return {
    objective,
    rows: factors.map((factor) => objective / (factor * primal)),
    slack: reduced.slackScale / dual,
  };
}
