import type { Balance } from "./balance.js";
import type { ProgramResult } from "./program.js";
import type { Relaxation } from "./remote-bounds.js";

/** No run in double precision gets below this. */
export const FINEST_TOLERANCE = 1e-14;

/** How to put a program to a solver once. */
export interface Plan {
  readonly engine: "conic" | "standard";
  readonly balance: Balance;
  /** Whether the balance was found at an earlier result. */
  readonly isRebalanced?: boolean;
  /** What to ask of the solver in place of the user's tolerance, by which the result is still judged. */
  readonly tolerance?: number;
  /** For the standard form. */
  readonly form?: "auto" | "primal" | "dual";
  readonly relaxation?: Relaxation;
}

/** What came of a plan. */
export interface Attempt {
  readonly result: ProgramResult;
  /** Where the solver met its tolerance but the program's own data do not: one that should be enough. */
  readonly finerTolerance?: number;
  /** The standard form that was not used, if it is small enough to be worth a try. */
  readonly otherForm?: "primal" | "dual";
}
