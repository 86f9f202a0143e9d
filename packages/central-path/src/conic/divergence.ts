import { vector } from "@sdproj/kkt";
import type { ConicPoint } from "@sdproj/model";
import type { ScaledProblem } from "./scaling/scaled-problem.js";

/** A side diverges if it grew by `GROWTH`, to beyond `LARGE`, while the error last fell by `WINDOW`. */
const WINDOW = 1e3;
const GROWTH = 4;
const LARGE = 1e3;
const POLISH_GROWTH = 1.1;

/**
 * Where an optimum is not attained, or there is a duality gap, the errors still tend to zero, but only as the point
 * grows without bound. A run toward a solution has settled in size long before its last digits.
 */
export class DivergenceDetector {
  private readonly history: { error: number; primal: number; dual: number }[] = [];

  /** Takes the sizes of x and z at each point that has the least error so far. */
  note(error: number, primal: number, dual: number): void {
    this.history.push({ error, primal, dual });
  }

  get side(): "primal" | "dual" | undefined {
    const last = this.history[this.history.length - 1];
    const earlier = this.history.filter(({ error }) => error >= WINDOW * last.error).at(-1);
    return (["primal", "dual"] as const).find(
      (side) => earlier && last[side] > Math.max(LARGE, GROWTH * earlier[side]),
    );
  }
}

/**
 * Growth as slow as a logarithm's shows only in the polish. From a run that has converged it has little left to do,
 * unless there is no solution to converge to. Returns the side that it made much larger, in a curved cone.
 */
export function grownSide(
  { groups }: ScaledProblem,
  from: ConicPoint,
  to: ConicPoint,
): "primal" | "dual" | undefined {
  const hasGrown = (key: "s" | "z"): boolean => {
    const [before, after] = [from, to].map((point) => groups.shareLargest(vector.absolute(point[key])));
    return after.some((size, i) => groups.isGrouped[i] && size > POLISH_GROWTH * before[i] + 1);
  };
  return hasGrown("s") ? "primal" : hasGrown("z") ? "dual" : undefined;
}
