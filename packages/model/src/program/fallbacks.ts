import type { Attempt, Plan } from "./attempt.js";
import { balanceAt } from "./balance.js";
import { type Engine, isLinear } from "./choose-engine.js";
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
  /** The fallbacks that ran since the engine's first plan. */
  readonly tried: readonly string[];
}

/** Each gives the next plan if its condition holds. After a run that falls short, the first that does is taken. */
const FALLBACKS: Record<string, (situation: Situation) => Plan | undefined> = {
  // The program's rows have other terms and constants than those that the solver measured.
  "finer-tolerance": ({ plan, finerTolerance }) =>
    finerTolerance && !plan.tolerance ? { ...plan, tolerance: finerTolerance } : undefined,
  // How lopsided a rotated cone is may show only in a first answer.
  "balance-cones": ({ job, plan, best, tried }) => {
    if (tried.includes("balance-cones") || !allowsBalance(job, plan.engine)) return undefined;
    const balance = balanceAt(job.program, best);
    const isNew = [...balance].some(([index, factor]) => plan.balance.get(index) !== factor);
    return isNew ? { ...plan, balance, tolerance: undefined } : undefined;
  },
  // With cones, the other form of an ill-posed program can have points with tiny errors far from the optimum.
  "other-form": ({ job, plan, otherForm }) =>
    otherForm && plan.form === "auto" && isLinear(job.program)
      ? { ...plan, form: otherForm, tolerance: undefined }
      : undefined,
  // It has facial reduction and extended precision.
  "dense-engine": ({ job, plan }) =>
    job.engine === "conic first" && plan.engine === "conic" ? firstPlan(job, "standard") : undefined,
};

/** Runs a job, with fallbacks while it falls short. `kept` stands for the first run. */
export async function runWithFallbacks(job: Job, kept?: Attempt): Promise<ProgramResult> {
  let plan = firstPlan(job, job.engine === "standard" ? "standard" : "conic");
  let attempt = kept ?? (await job.run(plan, job.options));
  if (!plan.relaxation && !fellShort(attempt.result)) return attempt.result;

  let cost = attempt.result;
  const steps = [...(cost.steps ?? [])];
  const bests: Partial<Record<Plan["engine"], ProgramResult>> = {};
  for (let tried: string[] = []; ; ) {
    const { result } = attempt;
    let next: [name: string, plan: Plan] | undefined;
    // The one fallback that discards a result: a bound that was left out turns out to matter.
    if (plan.relaxation?.admits(result) === false)
      next = ["restore-bounds", { ...firstPlan(job, plan.engine), relaxation: undefined }];
    else {
      const earlier = bests[plan.engine];
      const best = earlier ? better(earlier, result) : result;
      bests[plan.engine] = best;
      next = fellShort(best) ? firstFallback({ ...attempt, job, plan, best, tried }) : undefined;
    }
    if (!next) break;
    const isAfresh = next[1].engine !== plan.engine || next[1].relaxation !== plan.relaxation;
    tried = isAfresh ? [] : [...tried, next[0]];
    plan = next[1];
    attempt = await job.run(plan, remaining(job.options, cost));
    cost = { ...cost, ...totalCost(cost, attempt.result) };
    steps.push(next[0], ...(attempt.result.steps ?? []));
  }
  const { conic, standard } = bests;
  const chosen = conic && standard ? betterEngine(conic, standard) : (conic ?? standard ?? attempt.result);
  const { iterations, seconds, timings } = cost;
  return {
    ...chosen,
    iterations,
    seconds,
    timings,
    ...(job.task !== "solve" && { steps: [...new Set(steps)] }),
  };
}

function firstFallback(situation: Situation): [name: string, plan: Plan] | undefined {
  for (const [name, planFor] of Object.entries(FALLBACKS)) {
    const plan = planFor(situation);
    if (plan) return [name, plan];
  }
  return undefined;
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
  const isExplained =
    standard.status === "inaccurate" &&
    maxAbs([standard.dimacs]) <= Math.max(EXPLAINED, maxAbs([conic.dimacs]));
  return isExplained ? standard : better(conic, standard);
}
