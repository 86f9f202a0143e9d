import { maxAbs } from "./vector.js";

/** The norms of b - A(X) and C - A*(y) - S, the two objectives, and <X,S>. */
export type AbsoluteErrors = Record<
  "primal" | "dual" | "objective" | "dualObjective" | "complementarity",
  number
>;

/** What the DIMACS errors are relative to. */
export class ErrorScales {
  constructor(
    readonly primal: number,
    readonly dual: number,
    /** The user's 1, in the units of the objective. */
    private readonly objectiveUnit = 1,
  ) {}

  /** From the entries of C and b. */
  static of(C: Float64Array, b: Float64Array): ErrorScales {
    return new ErrorScales(1 + maxAbs(b), 1 + maxAbs(C));
  }

  gap(objective: number, dualObjective: number): number {
    return this.objectiveUnit + Math.abs(objective) + Math.abs(dualObjective);
  }

  /** The errors of a point inside the cones. `gap` is the larger of the last two. */
  relative(errors: AbsoluteErrors): Record<"primalInfeasibility" | "dualInfeasibility" | "gap", number> {
    const { primal, dual, objective, dualObjective, complementarity } = errors;
    return {
      primalInfeasibility: primal / this.primal,
      dualInfeasibility: dual / this.dual,
      gap:
        Math.max(complementarity, Math.abs(objective - dualObjective)) / this.gap(objective, dualObjective),
    };
  }
}
