import { createCones } from "@sdproj/cones";
import type { Monitor } from "@sdproj/ipm";
import { vector } from "@sdproj/kkt";
import type { Backend } from "@sdproj/linalg";
import type { ConicPoint, ConicProblem, ConicResult, Status } from "@sdproj/model";
import { ConicRun } from "./conic-run.js";
import { grownSide } from "./divergence.js";
import type { Engine } from "./polish/newton-step.js";
import { type Polished, type PolishOptions, polish } from "./polish/polish.js";
import { DEEPENING, FACES_AIM, INACTIVE_BIAS, MOST_POLISHES } from "./polish/tolerances.js";
import { ScaledProblem } from "./scaling/scaled-problem.js";
import { EXACT, MARGIN, ROUGH } from "./tolerances.js";

/** What may follow the loop. It is polished where an exact solution is wanted, or it stalled near one. */
export type Sequel = "polish" | "deepen" | "rescale";

export interface RunPlan extends Pick<PolishOptions, "uncertainty"> {
  readonly phase: string;
  /** A solution within the tolerance, an exact one, or an exact one in the relative interior of the optimal set. */
  readonly wanted: "solution" | "exact" | "faces";
  readonly onSequel?: (sequel: Sequel) => void;
  /** Gets the loop's best point before the polish does, and may find the exact solution by other means. */
  readonly finish?: (
    run: Pick<Engine, "problem" | "cones">,
    interior: ConicPoint,
  ) => Promise<Polished | undefined>;
}

export interface RunOutcome extends Pick<Engine, "problem" | "cones"> {
  readonly status: Status;
  /** The best point, or the proof of infeasibility, in the original units. */
  readonly point: ConicPoint;
  readonly error: number;
  /** Present where `point` is the polished one. */
  readonly polished?: Polished;
  /** The loop's own best point, in the scaled problem's units. */
  readonly interior?: ConicPoint;
  readonly diverging?: ConicResult["diverging"];
}

/** Solves a valid problem. */
export async function runToEnd(
  problem: ConicProblem,
  backend: Backend,
  monitor: Monitor,
  plan: RunPlan,
): Promise<RunOutcome> {
  const first = await attempt(problem, backend, monitor, plan);
  const isShort = first.status === "inaccurate" || first.status === "stalled";
  if (!isShort || !Number.isFinite(vector.maxNorm(first.point.x) + vector.maxNorm(first.point.z)))
    return first;
  plan.onSequel?.("rescale");
  const second = await attempt(problem, backend, monitor, plan, first.point);
  if (!(second.error < first.error)) return { ...first, status: monitor.stopped ?? first.status };
  // In the units of a diverging point, further growth is too slow to show.
  const size = ({ point }: RunOutcome) => vector.maxNorm(first.diverging === "primal" ? point.x : point.z);
  const goesOn = first.diverging && first.error <= ROUGH && size(second) > 2 * size(first);
  return goesOn ? { ...second, diverging: first.diverging } : second;
}

async function attempt(
  original: ConicProblem,
  backend: Backend,
  monitor: Monitor,
  plan: RunPlan,
  guess?: ConicPoint,
): Promise<RunOutcome> {
  const { tolerance } = monitor;
  const problem = monitor.time("scaling", () => new ScaledProblem(original, guess, backend));
  const run = new ConicRun(problem, backend, monitor, plan.phase);
  // The run's own cones end with it. A plain solve never asks for these.
  let cones: Engine["cones"] | undefined;
  const engine = {
    problem,
    get cones() {
      cones ??= createCones(problem.cones, backend);
      return cones;
    },
  };
  try {
    await run.advance(plan.wanted === "faces" ? Math.min(FACES_AIM, tolerance / MARGIN) : tolerance / MARGIN);
    if (run.ray) return Object.assign(engine, { status: run.ray.status, point: run.ray, error: 0 });
    const isWanted =
      (run.isNear || run.error <= tolerance) && (plan.wanted !== "solution" || run.error > tolerance);
    const found =
      isWanted && !monitor.stopped
        ? ((await plan.finish?.(engine, run.best)) ?? (await polishRun(run, backend, monitor, plan)))
        : undefined;
    // A large solution's gap may be all rounding. Those who go on from an exact point judge their own in the end.
    const isRoot = found?.isFinal && plan.wanted !== "solution";
    const isKept =
      found && (isRoot || found.fullError <= (found.isExact ? Math.max(run.error, tolerance) : run.error));
    const polished = isKept ? found : undefined;
    const error = polished ? (isRoot ? polished.error : polished.fullError) : run.error;
    const interior = run.best;
    // A polyhedral program that has a finite optimum attains it.
    const diverging = problem.groups.isGrouped.includes(1)
      ? (run.divergence.side ??
        (polished && run.error <= ROUGH ? grownSide(problem, interior, polished.point) : undefined))
      : undefined;
    const isCut = monitor.stopped && plan.wanted !== "solution" && !polished?.isExact;
    const status: Status =
      error <= tolerance && !isCut
        ? "optimal"
        : (monitor.stopped ?? (error <= ROUGH ? "inaccurate" : "stalled"));
    return Object.assign(engine, {
      status,
      point: problem.unscale(polished?.point ?? interior),
      error,
      polished,
      interior,
      diverging,
    });
  } finally {
    run.release();
  }
}

/** Newton's method needs the right guess at which of s and z is zero, and a smaller mu makes a better one. */
async function polishRun(
  run: ConicRun,
  backend: Backend,
  monitor: Monitor,
  plan: RunPlan,
): Promise<Polished | undefined> {
  const isLinear = run.problem.P.index.length === 0 && !run.problem.groups.isGrouped.includes(1);
  plan.onSequel?.("polish");
  const isCurved = run.problem.groups.isGrouped.includes(1);
  const enough = plan.wanted === "solution" ? monitor.tolerance / MARGIN : 0;
  let best: Polished | undefined;
  for (let k = 0, isDeeper = false; k < MOST_POLISHES; k++) {
    const [from, bias] = [isDeeper ? run.latest : run.best, isLinear || k % 2 === 1 ? 1 : INACTIVE_BIAS];
    const polished = await monitor.time("polish", () =>
      polish(run, from, monitor, { backend, bias, uncertainty: plan.uncertainty, enough }),
    );
    if (polished && (!best || polished.merit < best.merit)) best = polished;
    // Faces that a long step would still turn are worth another start.
    const isEnough =
      best &&
      (plan.wanted === "solution"
        ? best.fullError <= monitor.tolerance
        : best.isFinal && (plan.wanted === "exact" || !isCurved || best.merit < EXACT));
    if (isEnough) break;
    isDeeper = await run.deepen(DEEPENING);
    if (isDeeper) plan.onSequel?.("deepen");
    else if (k > 0 || isLinear) break;
  }
  return best;
}
