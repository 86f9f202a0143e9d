import type { Problem, SparseEntries } from "@sdproj/model";
import { filterEntries } from "./entries.js";
import type { Outcome } from "./rule.js";

/** The other rules read the pattern, which stored zeros would blur. */
export function dropZeroEntries(problem: Problem): Outcome {
  if (!problem.A.value.includes(0) && !problem.C.value.includes(0)) return undefined;
  const nonzero = <T extends SparseEntries>(entries: T): T =>
    filterEntries(entries, (e) => entries.value[e] !== 0);
  return { problem: { ...problem, A: nonzero(problem.A), C: nonzero(problem.C) } };
}
