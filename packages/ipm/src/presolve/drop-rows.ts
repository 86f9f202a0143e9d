import type { Problem } from "@sdproj/model";
import { filterEntries, range } from "./entries.js";
import type { Rewrite } from "./rule.js";

/** Deletes rows that the others imply. Their multipliers come back as zero. */
export function dropRows(problem: Problem, dropped: ReadonlySet<number>): Rewrite | undefined {
  if (dropped.size === 0) return undefined;
  const rowCount = problem.b.length;
  const kept = range(rowCount).filter((k) => !dropped.has(k));
  const renumbered = new Int32Array(rowCount).fill(-1);
  for (let at = 0; at < kept.length; at++) renumbered[kept[at]] = at;

  const { constraint } = problem.A;
  const A = filterEntries(problem.A, (e) => renumbered[constraint[e]] >= 0);
  for (let e = 0; e < A.constraint.length; e++) A.constraint[e] = renumbered[A.constraint[e]];
  return {
    problem: { ...problem, A, b: Float64Array.from(kept, (k) => problem.b[k]) },
    liftDual: (y) => Float64Array.from(renumbered, (at) => (at < 0 ? 0 : y[at])),
  };
}
