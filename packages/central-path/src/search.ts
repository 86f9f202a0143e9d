import { type Monitor, presolve } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { Problem } from "@sdproj/model";
import { attempt, type Candidate, restore } from "./attempt.js";
import type { Refutation } from "./rays.js";
import type { StartScale } from "./start.js";

/**
 * The starts, in the order tried. The first is large, which costs easy problems one iteration and saves hard
 * ones ten. Where a side has no interior, the ratio of the sizes decides how far the other side's iterates
 * go out, and so trades the objective's bias against rounding; the right ratio can only be found by trial.
 */
export const STARTS: readonly StartScale[] = [
  { X: 1, S: 500, feasible: true },
  { X: 10, S: 3e3 },
  { X: 3, S: 100 },
  { X: 30, S: 3e4 },
  { X: 1, S: 1 },
  { X: 1e3, S: 3e3 },
  { X: 100, S: 3e5 },
  { X: 1, S: 1e4 },
  { X: 1e4, S: 10 },
  { X: 1e6, S: 1e6 },
];

/** Further starts are tried while one iteration of each would cost less than this in all; one always is. */
const RETRY_BUDGET = 5e9;
/** Nor is one begun after this many iterations. */
const RETRY_ITERATIONS = 240;

/** Presolves, and tries one start after another until one settles the problem. Returns the best outcome. */
export async function search(
  problem: Problem,
  backend: Backend,
  monitor: Monitor,
  reduceFace: boolean,
  starts: readonly StartScale[],
): Promise<Candidate | Refutation> {
  const reduced = monitor.time("presolve", () => presolve(problem, backend, { reduceFace }));
  if (reduced.kind === "infeasible") return reduced;
  const task = { problem, reduced, backend, monitor };
  if (reduced.solution) {
    const neither = { primal: false, dual: false };
    const findings = { converged: true, interior: neither, diverges: neither, leastFeasibleObjective: 0 };
    return restore(task, reduced.solution, findings);
  }

  const before = monitor.iterations;
  let best: Candidate | undefined;
  for (let count = 1; ; count++) {
    const { candidate, refutation, cost } = await attempt(task, starts[count - 1]);
    if (refutation && (candidate.diverges.primal || !(candidate.error <= monitor.tolerance)))
      return refutation;
    if (!best || candidate.error < best.error) best = candidate;
    // What the way back from a face has spoilt, no other start will mend.
    const settled = best.error <= monitor.tolerance || (best.converged && reduced.faceReduced);
    const spent =
      count === starts.length ||
      (count > 1 && count * cost > RETRY_BUDGET) ||
      monitor.iterations - before > RETRY_ITERATIONS;
    if (settled || spent || monitor.stopped) return best;
  }
}
