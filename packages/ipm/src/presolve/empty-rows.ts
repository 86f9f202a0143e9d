import type { Problem } from "@sdproj/model";
import { dropRows } from "./drop-rows.js";
import { range } from "./entries.js";
import { RowTally } from "./row-tally.js";
import { type Contradiction, type Outcome, rhsNoise } from "./rule.js";

/** A row with no entries reads 0 = b_k: it says nothing, or it cannot be met. */
export function dropEmptyRows(problem: Problem): Outcome {
  const { b } = problem;
  const tally = new RowTally(problem);
  const empty = range(b.length).filter((k) => tally.isEmpty(k));
  return refuteEmptyRows(empty, b, rhsNoise(b)) ?? dropRows(problem, new Set(empty));
}

/** The proof from the first of these empty rows whose right-hand side is more than noise. */
export function refuteEmptyRows(empty: number[], b: Float64Array, noise: number): Contradiction | undefined {
  const unmet = empty.find((k) => Math.abs(b[k]) > noise);
  if (unmet === undefined) return undefined;
  return {
    steps: [{ rows: [unmet], multipliers: [Math.sign(b[unmet])] }],
    cause: "a constraint has no terms left, but its right-hand side is not zero",
  };
}
