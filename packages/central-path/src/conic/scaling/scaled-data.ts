import type { Workspace } from "@sdproj/linalg";
import type { Matrices } from "./matrix-scaling.js";
import type { ScaledProblem } from "./scaled-problem.js";

/** What the loop reads of a scaled problem, in a workspace. */
export interface ScaledData extends Matrices {
  readonly q: Float64Array;
  readonly b: Float64Array;
  readonly isInequality: Uint8Array;
  /** The factors that take a row's residual, and a column's, to these units. */
  readonly rowUnits: Float64Array;
  readonly columnUnits: Float64Array;
  readonly rowCosts: Float64Array;
  readonly columnCosts: Float64Array;
  readonly rowFloors: Float64Array;
  readonly columnFloors: Float64Array;
}

export function dataIn(problem: ScaledProblem, space: Workspace): ScaledData {
  const { groups, scaling, floors } = problem;
  return {
    P: space.inputColumns(problem.P),
    q: space.inputDoubles(problem.q),
    A: space.inputColumns(problem.A),
    b: space.inputDoubles(problem.b),
    bounds: space.inputIntegers(groups.bounds),
    isInequality: space.inputBytes(groups.isInequality),
    isGrouped: space.inputBytes(groups.isGrouped),
    rowUnits: space.inputDoubles(scaling.rows),
    columnUnits: space.inputDoubles(problem.gradientUnits),
    rowCosts: space.inputDoubles(scaling.costs.rows),
    columnCosts: space.inputDoubles(scaling.costs.columns),
    rowFloors: space.inputDoubles(floors.rows),
    columnFloors: space.inputDoubles(floors.columns),
  };
}
