import type { Backend } from "@sdproj/linalg";
import type { Problem, Solver } from "@sdproj/model";
import { analyze, type SolutionSet } from "./solution-set.js";

/**
 * A solver that keeps the last problem's solution set, so that each further target pays only for the step inside
 * it. It takes one call at a time, and a problem must not change once it has been given.
 */
export function reuseAnalysis(solver: Solver, backend: Backend): Solver {
  let last: { question: [Problem, ...unknown[]]; set: SolutionSet } | undefined;
  const forget = (): void => {
    last?.set.dispose();
    last = undefined;
  };
  return {
    ...solver,
    async project(problem, options = {}) {
      const { method = "auto", target, weights, lin: _, ...limits } = options;
      if (method !== "auto") return solver.project(problem, options);
      const { only, tolerance, maxIterations, timeLimit } = limits;
      const question: [Problem, ...unknown[]] = [problem, only, tolerance, maxIterations, timeLimit];
      const started = performance.now();
      if (!last || !isEqual(last.question, question)) {
        forget();
        last = { question, set: await analyze(problem, backend, limits) };
      }
      const spent = (performance.now() - started) / 1000;
      const left = timeLimit && Math.max(0, timeLimit - spent);
      const result = await last.set.project({ ...limits, target, weights, timeLimit: left });
      if (result.status === "aborted") forget();
      return { ...result, seconds: result.seconds + spent };
    },
  };
}

/** Compares plain data. */
function isEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (a instanceof Float64Array || a instanceof Int32Array) {
    const other = b as ArrayLike<number>;
    return a.length === other.length && a.every((value, k) => value === other[k]);
  }
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => isEqual(value, (b as Record<string, unknown>)[key]))
  );
}
