import { ESTIMATE_ALLOWANCE, type SolveOptions } from "../options.js";
import { ROW_ALLOWANCE } from "./row-error.js";

/** Whether a point is the optimum nearest to a target. */
export interface ProjectionCheck {
  /** "refuted" means that another optimal point, itself checked, is clearly nearer. */
  status: "verified" | "refuted" | "unknown";
  message: string;
  /**
   * "certificate": multipliers prove it on the original data. "comparison": it rests on a projection that was computed
   * for the purpose. Null when the status is "unknown".
   */
  evidence: "certificate" | "comparison" | null;
  /** From the functions of `sdproj`: a sentence for each option that had no effect. */
  warnings?: string[];
}

/** The limits apply to the projection that is computed when the point has no certificate that holds. */
export type ProjectionCheckLimits = Omit<SolveOptions, "onIterate">;

/** One side of a point and of a computed projection, each as one vector. */
export interface Comparison {
  readonly name: string;
  readonly point: Float64Array;
  readonly rival: Float64Array;
  readonly target: Float64Array;
  readonly weights: Float64Array;
  /** Whether the rival, which is known to be optimal, was also shown to be the projection. */
  readonly isProjection: boolean;
}

export function unknown(message: string): ProjectionCheck {
  return { status: "unknown", message, evidence: null };
}

export const NOT_OPTIMAL = Object.freeze(unknown("the point was not shown to be optimal"));

export function isOptimal(
  { dimacs, rowError }: { dimacs: readonly (number | null)[]; rowError: number },
  tolerance: number,
): boolean {
  return (
    dimacs.every((error) => Math.abs(error ?? Infinity) <= tolerance) && rowError <= ROW_ALLOWANCE * tolerance
  );
}

/** `doubt` says why a rival that is not known to be the projection falls short. */
export function compare(side: Comparison, tolerance: number, doubt: string): ProjectionCheck {
  const { name, point, rival, target, weights, isProjection } = side;
  let [apart, size, worst, gain, squares, rivalSquares] = [0, 0, 0, 0, 0, 0];
  let [weightedApart, total] = [0, 0];
  for (let k = 0; k < point.length; k++) {
    if (weights[k] === 0) continue;
    const step = point[k] - rival[k];
    apart += step ** 2;
    size += rival[k] ** 2;
    worst = Math.max(worst, Math.abs(step) / (1 + Math.abs(rival[k])));
    weightedApart += weights[k] * step ** 2;
    gain += weights[k] * step * (point[k] + rival[k] - 2 * target[k]);
    squares += weights[k] * (point[k] - target[k]) ** 2;
    rivalSquares += weights[k] * (rival[k] - target[k]) ** 2;
    total += weights[k];
  }
  const difference = Math.sqrt(apart) / (1 + Math.sqrt(size));
  // In units of what an `optimal` projection may be off by: as a whole, and in any one entry.
  const excess = Math.max(difference / ESTIMATE_ALLOWANCE, worst / ROW_ALLOWANCE) / tolerance;
  if (isProjection && excess <= 1) {
    const message = `${name} agrees to ${difference.toExponential(1)} with a projection that was computed and checked`;
    return { status: "verified", message, evidence: "comparison" };
  }
  const [distance, rivalDistance] = [Math.sqrt(squares), Math.sqrt(rivalSquares)];
  // Any optimal point's squared distance exceeds the projection's by its squared distance from the projection, at
  // least. And a point that is optimal only to the tolerance can gain its square root on a curved boundary.
  const isNearer = isProjection
    ? gain >= weightedApart / 2 && excess > 2
    : distance - rivalDistance > Math.sqrt(tolerance) * (distance + Math.sqrt(total / point.length));
  if (isNearer) {
    const saving = (gain / (distance + rivalDistance)).toExponential(1);
    const message = `${name} is at distance ${Number(distance.toPrecision(8))}, and another optimum is nearer by ${saving}`;
    return { status: "refuted", message, evidence: "comparison" };
  }
  if (!isProjection) return unknown(doubt);
  const by = Math.max(difference, worst).toExponential(1);
  return unknown(`${name} differs by ${by} from a computed projection, which is not clearly nearer`);
}
