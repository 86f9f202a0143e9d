import type { Problem } from "@sdproj/model";
import { dropRows } from "./drop-rows.js";
import { range } from "./entries.js";
import { type Outcome, rhsNoise } from "./rule.js";

/** A row with no entries reads 0 = b_k: it says nothing, or it cannot be met. */
export function dropEmptyRows(problem: Problem): Outcome {
  const { A, b } = problem;
  const used = new Uint8Array(b.length);
  for (let e = 0; e < A.constraint.length; e++) used[A.constraint[e]] = 1;
  const empty = range(b.length).filter((k) => !used[k]);
  const noise = rhsNoise(b);
  const unmet = empty.find((k) => Math.abs(b[k]) > noise);
  if (unmet === undefined) return dropRows(problem, new Set(empty));
  return {
    steps: [{ rows: [unmet], multipliers: [Math.sign(b[unmet])] }],
    cause: "a constraint has no terms left, but its right-hand side is not zero",
  };
}
