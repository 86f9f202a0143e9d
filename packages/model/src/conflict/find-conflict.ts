import { ROW_ALLOWANCE } from "../check/row-error.js";
import { DEFAULT_TOLERANCE, type SolveOptions, type Solver } from "../options.js";
import { checkProgram } from "../program/check-program.js";
import type { Program, ProgramResult } from "../program/program.js";
import { interval } from "../program/shape.js";
import { solveProgram } from "../program/solve-program.js";
import { validateProgram } from "../program/validate-program.js";
import { verifyProgramCertificate } from "../program/verify-certificate.js";
import type { Status } from "../result.js";
import { validateOptions } from "../validate.js";
import { deletionFilter, type Finding } from "./deletion-filter.js";
import { type Member, membersOf, Subprogram } from "./members.js";
import { namedRay } from "./named-ray.js";

/** Seconds between turns of the event loop, which many short solves might otherwise never give. */
const TURN_INTERVAL = 0.05;
const STOPS: Partial<Record<Status, string>> = {
  time_limit: "The time limit came",
  iteration_limit: "The iteration limit came",
  aborted: "The run was aborted",
};

/** The limits are for all the solves together. */
export type ConflictOptions = Omit<SolveOptions, "onIterate">;

/** Constraints and bounds that no point satisfies together. */
export interface Conflict {
  /** The names of linear constraints and cones. */
  rows: string[];
  /** The names of scalars whose bounds take part, and of matrix variables whose being semidefinite does. */
  bounds: string[];
  /** Whether dropping any one of them was shown to leave a feasible set. */
  irreducible: boolean;
  /** A program with nothing else. */
  program: Program;
}

/** What `findConflict` found: a conflict, a ray, or that the program is feasible. */
export interface ConflictResult {
  /** "optimal" stands for a feasible program that was not found unbounded. At a limit there may be a conflict too. */
  status: Status;
  message: string;
  conflict?: Conflict;
  /** For an unbounded program, the variables that move along a ray, scaled so that the largest step is 1. */
  ray?: Record<string, number | number[][]>;
  solves: number;
  iterations: number;
  seconds: number;
  /** From the functions of `sdproj`: a sentence for each option that had no effect. */
  warnings?: string[];
}

/** Why a program has no optimum: an irreducible infeasible set, or a ray along which the objective is unbounded. */
export async function findConflict(
  program: Program,
  solver: Solver,
  options: ConflictOptions = {},
): Promise<ConflictResult> {
  validateOptions(options);
  validateProgram(program);
  const search = new Search(program, solver, options);
  const all = membersOf(program);
  const crossed = all.find(({ part, index }) => {
    const item = program[part][index];
    const [lower, upper] = "lower" in item ? interval(item) : [0, 0];
    return lower > upper;
  });
  if (crossed) return search.conflict([crossed], true);
  const first = await search.test(all);
  if (first.kind === "feasible") return search.rayOrNothing();
  if (first.kind !== "infeasible") {
    const message = search.stop ? `${STOPS[search.stop]} before it was known` : "The solver could not decide";
    return search.result(search.stop ?? "inaccurate", `${message} whether the model is feasible.`);
  }
  const { members, isIrreducible } = await deletionFilter(all, first.support, (rest) => search.test(rest));
  return search.conflict(members, isIrreducible);
}

/** The solves of one search, under one set of limits. */
class Search {
  stop: Status | undefined;
  private solves = 0;
  private iterations = 0;
  private lastTurn = 0;
  private readonly started = performance.now();
  private readonly tolerance: number;

  constructor(
    private readonly program: Program,
    private readonly solver: Solver,
    private readonly options: ConflictOptions,
  ) {
    this.tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
  }

  /** Neither verdict is taken on the solver's word: one needs a point that checks, the other a certificate. */
  async test(members: readonly Member[]): Promise<Finding<Member>> {
    if (members.every(({ part }) => part !== "constraints")) return { kind: "feasible" };
    const sub = new Subprogram(this.program, members);
    const result = await this.solve(sub.program);
    if (!result) return { kind: "stopped" };
    const { certificate: proof, scalars, matrices } = result;
    const steps = proof?.kind === "dual_ray" ? [proof.duals] : proof?.kind === "reduction" && proof.steps;
    if (proof && steps && verifyProgramCertificate(sub.program, proof, this.tolerance).valid)
      return { kind: "infeasible", support: sub.support(steps) };
    if (this.stop) return { kind: "stopped" };
    const isPoint = [scalars, ...matrices].every((values) => values.every(Number.isFinite));
    const error = isPoint ? checkProgram(sub.program, { scalars, matrices }).rowError : Infinity;
    const allowed = (result.status === "optimal" ? ROW_ALLOWANCE : 1) * this.tolerance;
    return { kind: error <= allowed ? "feasible" : "undecided" };
  }

  async rayOrNothing(): Promise<ConflictResult> {
    const { program, tolerance } = this;
    const { certificate: proof, status } = (await this.solve(program)) ?? {};
    const side = program.sense === "maximize" ? "above" : "below";
    if (proof?.kind.startsWith("primal") && verifyProgramCertificate(program, proof, tolerance).valid) {
      if (proof.kind !== "primal_ray")
        return this.result(
          "dual_infeasible",
          "The model is feasible and its dual is not, though no ray shows it.",
        );
      const message = `The model is unbounded ${side}: any feasible point can move along this ray for ever.`;
      return { ...this.result("dual_infeasible", message), ray: namedRay(program, proof, tolerance) };
    }
    const doubt = status === "optimal" ? "" : " Whether its objective is bounded was not decided.";
    return this.result("optimal", `The model is feasible, so there is no conflict.${doubt}`);
  }

  conflict(members: readonly Member[], irreducible: boolean): ConflictResult {
    const names = (isRow: boolean): string[] =>
      members
        .filter(({ part }) => (part === "constraints") === isRow)
        .map(({ part, index }) => this.program[part][index].name);
    const { program } = new Subprogram(this.program, members);
    const caveat = `${this.stop ? `${STOPS[this.stop]} before it was known` : "The solver could not decide"} whether each is needed.`;
    const message = `The model is infeasible: no point meets all of these. ${irreducible ? "Drop any one, and the rest can be met." : caveat}`;
    return {
      ...this.result(this.stop ?? "primal_infeasible", message),
      conflict: { rows: names(true), bounds: names(false), irreducible, program },
    };
  }

  result(status: Status, message: string): ConflictResult {
    return { status, message, solves: this.solves, iterations: this.iterations, seconds: this.seconds };
  }

  private get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  private async solve(program: Program): Promise<ProgramResult | undefined> {
    const { timeLimit, maxIterations, signal, onProgress } = this.options;
    if (this.seconds - this.lastTurn > TURN_INTERVAL) {
      await new Promise((resolve) => setTimeout(resolve));
      this.lastTurn = this.seconds;
    }
    const { seconds, iterations } = this;
    if (signal?.aborted) this.stop = "aborted";
    else if (seconds >= (timeLimit ?? Infinity)) this.stop = "time_limit";
    else if (iterations >= (maxIterations ?? Infinity)) this.stop = "iteration_limit";
    if (this.stop) return undefined;
    const result = await solveProgram(program, this.solver, {
      ...this.options,
      timeLimit: timeLimit && timeLimit - seconds,
      maxIterations: maxIterations && maxIterations - iterations,
      onProgress:
        onProgress &&
        ((step) =>
          onProgress({ ...step, iteration: iterations + step.iteration, seconds: seconds + step.seconds })),
    });
    this.solves++;
    this.iterations += result.iterations;
    // A solver's own default limit ends that solve alone.
    const isOwnLimit = result.status === "iteration_limit" && this.iterations < (maxIterations ?? Infinity);
    if (result.status in STOPS && !isOwnLimit) this.stop = result.status;
    return result;
  }
}
