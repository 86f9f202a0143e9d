import { estimateMemory, type Monitor, type PresolveOptions, presolve, requireMemory } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { Problem } from "@sdproj/model";
import { attempt } from "./attempt.js";
import { type Candidate, merge, restore } from "./candidate.js";
import { type Planner, toLookFar } from "./plans.js";
import type { Refutation } from "./rays.js";

/** Further plans are tried while one iteration of each would cost less than this in all; one always is. */
const RETRY_BUDGET = 5e9;
/** Nor is one begun after this many iterations. */
const RETRY_ITERATIONS = 200;

export interface SearchOptions extends PresolveOptions {
  /** Multiplies the error that runs aim at. Default 1. */
  readonly tightening?: number;
}

/** Presolves, and tries one plan after another until one settles the problem. Returns the best outcome. */
export async function search(
  problem: Problem,
  backend: Backend,
  monitor: Monitor,
  options: SearchOptions,
  planner: Planner,
): Promise<Candidate | Refutation> {
  const reduced = monitor.time("presolve", () => presolve(problem, backend, options));
  if (reduced.kind === "infeasible") return reduced;
  const task = { problem, reduced, backend, monitor, tightening: options.tightening ?? 1 };
  if (reduced.solution) {
    const neither = { primal: false, dual: false };
    const evidence = {
      interior: neither,
      leastObjective: 0,
      greatestDualObjective: 0,
      primalValueAtLeast: 0,
      dualValueAtMost: 0,
    };
    return restore(task, reduced.solution, { converged: true, diverges: neither, evidence }, 0, 1);
  }

  requireMemory(backend, estimateMemory(reduced.problem));
  const solves = ({ error, diverges, remote }: Candidate): boolean =>
    error <= monitor.tolerance && !diverges.primal && !remote;
  const plans = planner(reduced.problem);
  const before = monitor.iterations;
  let best: Candidate | undefined;
  for (let count = 1; ; count++) {
    const { candidate, refutation, exact, cost } = await attempt(task, plans[count - 1]);
    if (refutation && !solves(candidate)) {
      // An inexact ray only shows that any solution is far out, so look for one there.
      const far = exact || monitor.stopped ? undefined : await attempt(task, toLookFar(reduced.problem)[0]);
      return far && solves(far.candidate) ? far.candidate : refutation;
    }
    best = best ? merge(best, candidate, monitor.tolerance) : candidate;
    // No other start will mend what the way back from a face has spoilt, or give X an optimum that it lacks.
    // But an X that grows beside y may only be drifting along with it.
    const { converged, diverges } = best;
    const hopeless = diverges.primal ? count > 1 && !diverges.dual : converged && reduced.faceReduced;
    const spent =
      (count > 1 && count * cost > RETRY_BUDGET) || monitor.iterations - before > RETRY_ITERATIONS;
    if (solves(best) || hopeless || spent || count === plans.length || monitor.stopped) return best;
  }
}
