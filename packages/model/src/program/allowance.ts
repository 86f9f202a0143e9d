import { requireParts, requireWeight } from "../checks.js";
import { DEFAULT_TOLERANCE } from "../options.js";
import type { ProgramResult } from "./program.js";

/** How far an objective may be from its optimum: the larger of a share of that optimum's size, and an amount. */
export interface Allowance {
  readonly relative?: number;
  readonly absolute?: number;
}

/** Checks an allowance, and returns the function that gives the room it leaves around an optimum. */
export function roomFrom(
  within: number | Allowance,
  tolerance = DEFAULT_TOLERANCE,
): (best: number) => number {
  if (typeof within !== "number") requireParts("within", within, ["relative", "absolute"]);
  const { relative = 0, absolute = 0 } = typeof within === "number" ? { relative: within } : within;
  for (const amount of [relative, absolute]) requireWeight("within", amount);
  return (best) => {
    const room = Math.max(relative * Math.abs(best), absolute);
    // A bound as tight as the optimum's own error could leave no feasible point.
    return room > tolerance * (1 + Math.abs(best)) ? room : 0;
  };
}

/** A point of a widened set, with the true optimum's duals and bound for the first so many rows and scalars. */
export function withDualsOf(
  optimum: ProgramResult,
  { nearest: _, ...point }: ProgramResult,
  own: { readonly rows: number; readonly scalars: number },
): ProgramResult {
  const scalars = point.reducedCosts.scalars.slice();
  scalars.set(optimum.reducedCosts.scalars.subarray(0, own.scalars));
  return {
    ...point,
    dualObjective: optimum.dualObjective,
    duals: [...optimum.duals.slice(0, own.rows), ...point.duals.slice(own.rows)],
    reducedCosts: { scalars, matrices: optimum.reducedCosts.matrices },
  };
}
