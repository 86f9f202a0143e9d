import type { Attempt, Plan } from "./attempt.js";
import { balanceAt } from "./balance.js";
import { chooseEngine, type Engine, isLinear } from "./choose-engine.js";
import { maxAbs } from "./numbers.js";
import type { Program, ProgramResult, ProgramSolveOptions } from "./program.js";
import { withoutRemoteBounds } from "./remote-bounds.js";
import { better, fellShort, remaining, totalCost } from "./second-run.js";

/** A point with errors up to this is near enough to an optimum for what is said about it to count. */
const EXPLAINED = 1e-2;

/** A solve or a projection of a valid program. */
export interface Job {
  readonly program: Program;
  readonly options: ProgramSolveOptions;
  readonly engine: Engine;
  readonly task: "solve" | "project variables" | "project";
  run(plan: Plan, limits: ProgramSolveOptions): Promise<Attempt>;
}

interface Situation extends Attempt {
  readonly job: Job;
  readonly plan: Plan;
  /** The best result on the plan's engine. */
  readonly best: ProgramResult;
  /** Whether the last result stands for the whole program. */
  readonly isAdmitted: boolean;
}

/** Each gives the next plan if its condition holds. After a run, the first that does is taken. */
const FALLBACKS: Record<string, (situation: Situation) => Plan | undefined> = {
  // A bound that was left out turns out to matter.
  "restore-bounds": ({ job, plan, isAdmitted }) =>
    isAdmitted ? undefined : { ...firstPlan(job, plan.engine), relaxation: undefined },
  // The program's rows have other terms and constants than those that the solver measured.
  "finer-tolerance": ({ plan, best, finerTolerance }) =>
    fellShort(best) && finerTolerance && !plan.tolerance ? { ...plan, tolerance: finerTolerance } : undefined,
  // How lopsided a rotated cone is may show only in a first answer.
  "balance-cones": ({ job, plan, best }) => {
    if (!fellShort(best) || plan.isRebalanced || !allowsBalance(job, plan.engine)) return undefined;
    const balance = balanceAt(job.program, best);
    const isNew = [...balance].some(([index, factor]) => plan.balance.get(index) !== factor);
    return isNew ? { ...plan, balance, isRebalanced: true, tolerance: undefined } : undefined;
  },
  // Not with cones: the other form of an ill-posed program can have points with tiny errors far from the optimum.
  "other-form": ({ job, plan, best, otherForm }) =>
    fellShort(best) && otherForm && plan.form === "auto" && isLinear(job.program)
      ? { ...plan, form: otherForm, tolerance: undefined }
      : undefined,
  // It has facial reduction and extended precision.
  "dense-engine": ({ job, plan, best }) =>
    job.engine === "conic first" && plan.engine === "conic" && (fellShort(best) || isSuspect(job, best))
      ? firstPlan(job, "standard")
      : undefined,
};

/** Runs a job, and then fallbacks until none applies. `kept` stands for the first run. */
export async function runWithFallbacks(job: Job, kept?: Attempt): Promise<ProgramResult> {
  let plan = firstPlan(job, job.engine === "standard" ? "standard" : "conic");
  let attempt = kept ?? (await job.run(plan, job.options));
  const first = attempt.result;
  if (first.status === "optimal" && !plan.relaxation && !isSuspect(job, first)) return first;

  let cost = first;
  const steps = [...(first.steps ?? [])];
  const bests: Partial<Record<Plan["engine"], ProgramResult>> = {};
  for (;;) {
    const { result } = attempt;
    const isAdmitted = plan.relaxation?.admits(result) ?? true;
    const earlier = bests[plan.engine];
    const best = earlier ? better(earlier, result) : result;
    if (isAdmitted) bests[plan.engine] = best;
    const next = firstFallback({ ...attempt, job, plan, best, isAdmitted });
    if (!next) break;
    plan = next.plan;
    attempt = await job.run(plan, remaining(job.options, cost));
    cost = { ...cost, ...totalCost(cost, attempt.result) };
    steps.push(next.name, ...(attempt.result.steps ?? []));
  }
  const { conic, standard } = bests;
  const chosen = conic && standard ? betterEngine(conic, standard) : (conic ?? standard ?? first);
  if (cost === first) return chosen;
  const { iterations, seconds, timings } = cost;
  return {
    ...chosen,
    iterations,
    seconds,
    timings,
    ...(job.task !== "solve" && { steps: [...new Set(steps)] }),
  };
}

function firstFallback(situation: Situation): { name: string; plan: Plan } | undefined {
  for (const [name, planFor] of Object.entries(FALLBACKS)) {
    const plan = planFor(situation);
    if (plan) return { name, plan };
  }
  return undefined;
}

/**
 * In the units of a huge point, the core can solve a weakly infeasible semidefinite program to rounding. Only facial
 * reduction tells, which is why a solve of a small one starts with that.
 */
function isSuspect({ program, options, engine }: Job, { status, steps }: ProgramResult): boolean {
  if (status !== "optimal" || engine !== "conic first" || !steps?.includes("rescale")) return false;
  return chooseEngine(program, options, "solve") === "standard";
}

function firstPlan(job: Job, engine: Plan["engine"]): Plan {
  const { program, options } = job;
  const balance = allowsBalance(job, engine) ? balanceAt(program) : new Map();
  if (engine === "conic") return { engine, balance };
  return { engine, balance, form: options.form ?? "auto", relaxation: withoutRemoteBounds(program) };
}

/** In the standard form, a balance would change the distance between duals. */
function allowsBalance({ task }: Job, engine: Plan["engine"]): boolean {
  return engine === "conic" || task !== "project";
}

/** Where both fall short, the standard form can tell a missing optimum or a duality gap from lost digits. */
function betterEngine(conic: ProgramResult, standard: ProgramResult): ProgramResult {
  if (conic.status === "optimal") return standard.certificate ? standard : conic;
  const isExplained =
    standard.status === "inaccurate" &&
    maxAbs([standard.dimacs]) <= Math.max(EXPLAINED, maxAbs([conic.dimacs]));
  return isExplained ? standard : better(conic, standard);
}
