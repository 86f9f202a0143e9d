import type { Backend } from "@sdproj/linalg";
import { type Dimacs, measureProblem, type Point, type Problem, ROW_ALLOWANCE } from "@sdproj/model";
import { coneViolation, constraintsAt, objectiveAt, slackAt } from "./block-matrix.js";
import { ErrorScales } from "./error-scales.js";
import { rowErrorBound } from "./row-error-bound.js";
import { addScaled, dot, norm } from "./vector.js";

export interface Measurement {
  /** The gap and the complementarity keep their signs. An error that cannot be computed is Infinity. */
  dimacs: Dimacs;
  objective: number;
  dualObjective: number;
}

/** A point's objectives and six DIMACS errors, from the problem's entries as they were given. */
export function measure(problem: Problem, { X, y, S }: Point, backend: Backend): Measurement {
  const { blocks, b, C } = problem;
  const objective = objectiveAt(problem, X);
  const dualObjective = dot(b, y);
  const primalResidual = constraintsAt(problem, X);
  addScaled(primalResidual, -1, b);
  let dualSquares = 0;
  let complementarity = 0;
  slackAt(problem, y, 1).forEach((residual, index) => {
    addScaled(residual, -1, S[index]);
    dualSquares += dot(residual, residual);
    complementarity += dot(X[index], S[index]);
  });
  const scales = ErrorScales.of(C.value, b);
  const gapScale = scales.gap(objective, dualObjective);
  const errors = [
    norm(primalResidual) / scales.primal,
    coneViolation(blocks, X, backend) / scales.primal,
    Math.sqrt(dualSquares) / scales.dual,
    coneViolation(blocks, S, backend) / scales.dual,
    (objective - dualObjective) / gapScale,
    complementarity / gapScale,
  ];
  const dimacs = errors.map((error) => (Number.isNaN(error) ? Infinity : error)) as Dimacs;
  return { dimacs, objective, dualObjective };
}

/** The largest of the six errors in size. */
export function worstError(dimacs: Dimacs): number {
  return Math.max(...dimacs.map(Math.abs));
}

export interface Assessment extends Measurement {
  /** The least tolerance at which a check accepts the point, or else some error above the tolerance given. */
  error: number;
  /** A sentence on the row or block that fails by its own terms, where the DIMACS errors hide one. */
  rowFault?: string;
}

/** `measure`, and then, if the point passes that, the checker's test of each row and block. */
export function assess(problem: Problem, point: Point, backend: Backend, tolerance: number): Assessment {
  const measurement = measure(problem, point, backend);
  const error = worstError(measurement.dimacs);
  const allowed = ROW_ALLOWANCE * tolerance;
  if (error > tolerance || rowErrorBound(problem, point, measurement.dimacs) <= allowed)
    return { ...measurement, error };
  const { rowError, worstRow } = measureProblem(problem, point, backend);
  if (rowError <= allowed) return { ...measurement, error };
  const rowFault = `Beside much larger numbers, ${worstRow} is off by ${rowError.toExponential(1)} of its own terms.`;
  return { ...measurement, error: rowError / ROW_ALLOWANCE, rowFault };
}
