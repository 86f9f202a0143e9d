import type { Backend } from "@sdproj/linalg";
import type { ConicProjectOptions, ConicSolutionSet, SolveOptions, SolveResult, Solver } from "@sdproj/model";
import { analyze, type SolutionSet } from "./solution-set.js";

/**
 * A solver that keeps the last problem's solution set, so that each further target pays only for the step inside
 * it. It takes one call at a time, and a problem must not change once it has been given.
 */
export function reuseAnalysis(solver: Solver, backend: Backend): Solver {
  const { conic } = solver;
  const analyzeConic = conic?.analyze?.bind(conic);
  const standardSet = new KeptSet<SolutionSet>((set) => set.dispose());
  const conicSet = new KeptSet<ConicSolutionSet>();
  return {
    ...solver,
    project(problem, options = {}) {
      const { method = "auto", target, weights, lin: _, ...limits } = options;
      if (method !== "auto") return solver.project(problem, options);
      return standardSet.use(
        [problem, limits.only],
        limits,
        () => analyze(problem, backend, limits),
        (set, timeLimit) => set.project({ ...limits, target, weights, timeLimit }),
      );
    },
    conic: conic && {
      ...conic,
      project(problem, options: ConicProjectOptions = {}) {
        if (!analyzeConic) return conic.project(problem, options);
        const { target, weights, auxiliary, dualMap, only, priorities, ...limits } = options;
        return conicSet.use(
          [problem, priorities],
          limits,
          () => analyzeConic(problem, { ...limits, priorities }),
          (set, timeLimit) =>
            set.project({ ...limits, target, weights, auxiliary, dualMap, only, timeLimit }),
        );
      },
    },
  };
}

/** The set that was found for the last question. */
class KeptSet<Found> {
  private last?: { readonly question: unknown[]; readonly set: Found };

  constructor(private readonly dispose?: (set: Found) => void) {}

  /** The time that finding the set takes counts towards the limit of the call that needs it. */
  async use<Result extends Pick<SolveResult, "status" | "seconds">>(
    subject: unknown[],
    { tolerance, maxIterations, timeLimit }: SolveOptions,
    find: () => Promise<Found>,
    project: (set: Found, timeLeft?: number) => Promise<Result>,
  ): Promise<Result> {
    const question = [...subject, tolerance, maxIterations, timeLimit];
    const started = performance.now();
    if (!this.last || !isEqual(this.last.question, question)) {
      this.forget();
      this.last = { question, set: await find() };
    }
    const spent = (performance.now() - started) / 1000;
    const result = await project(this.last.set, timeLimit && Math.max(0, timeLimit - spent));
    if (result.status === "aborted") this.forget();
    return { ...result, seconds: result.seconds + spent };
  }

  private forget(): void {
    if (this.last) this.dispose?.(this.last.set);
    this.last = undefined;
  }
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
