import { type ConicRun, runToEnd, type ScaledProblem } from "@sdproj/central-path";
import type { Cone } from "@sdproj/cones";
import { vector } from "@sdproj/kkt";
import { type ConicPoint, type ConicProblem, type Status, sparse } from "@sdproj/model";
import type { Pipeline, Step } from "./pipeline.js";
import { type Polished, polish } from "./polish.js";
import { DEEPENING, EXACT, FIRST_AIM, MOST_POLISHES, STEP_FACTOR } from "./tolerances.js";
import { balance, type Units, unitsAt } from "./units.js";

/** A solution in the relative interior of the optimal set, made exact enough to read the set's faces from. */
export interface Optimum extends Polished {
  readonly problem: ScaledProblem;
  readonly cones: readonly Cone[];
  readonly units: Units;
  /** See `balance`. */
  readonly v: Float64Array;
  /** Whether the point solves the problem but for rounding. */
  readonly isExact: boolean;
  /** The relative error of the faces that the point shows, and of Px. */
  readonly faceError: number;
}

export interface Identified {
  readonly status: Status;
  /** The best point, or the proof of infeasibility, in the original units. */
  readonly point: ConicPoint;
  /** Present when the status is `optimal`. */
  readonly optimum?: Optimum;
}

/** Solves a valid problem and polishes the solution. */
export async function identify(problem: ConicProblem, pipeline: Pipeline, phase: Step): Promise<Identified> {
  const { backend, monitor } = pipeline;
  pipeline.note(phase);
  const { run, status, isRescaled } = await runToEnd(problem, backend, monitor, phase);
  if (isRescaled) pipeline.note("rescale");
  try {
    const unpolished = { status, point: run.ray ?? run.problem.unscale(run.best) };
    if (status !== "optimal" && status !== "inaccurate") return unpolished;
    const polished = await polishRun(run, pipeline);
    if (monitor.stopped && !(polished && polished.error <= EXACT))
      return { ...unpolished, status: monitor.stopped };
    if (polished && polished.error <= Math.min(monitor.tolerance, run.error))
      return { status: "optimal", point: run.problem.unscale(polished.point), optimum: read(run, polished) };
    if (run.error > monitor.tolerance) return unpolished;
    pipeline.note("unpolished");
    const point = run.best;
    const step = { x: point.x.map(() => 0), s: point.s.map(() => 0), z: point.z.map(() => 0) };
    const optimum = read(run, { point, error: Math.max(run.error, 2 * EXACT), step });
    return { status: "optimal", point: run.problem.unscale(point), optimum };
  } finally {
    run.release();
  }
}

/** Newton's method needs the right guess at which of s and z is zero, and a smaller mu makes a better one. */
async function polishRun(run: ConicRun, pipeline: Pipeline): Promise<Polished | undefined> {
  const { monitor } = pipeline;
  await run.advance(FIRST_AIM);
  pipeline.note("polish");
  let best: Polished | undefined;
  for (let k = 0; k < MOST_POLISHES; k++) {
    const polished = await monitor.time("polish", () =>
      polish(run, k === 0 ? run.best : run.latest, monitor),
    );
    if (polished && (!best || polished.error < best.error)) best = polished;
    if ((best && best.error <= EXACT) || !(await run.deepen(DEEPENING))) break;
    pipeline.note("deepen");
  }
  return best;
}

export function read({ problem, cones }: Pick<Optimum, "problem" | "cones">, polished: Polished): Optimum {
  const { point, step, error } = polished;
  const units = unitsAt(problem, point);
  const isExact = error <= EXACT;
  // The faces of a polyhedron do not move with the point. Those of other cones turn with s and z.
  const { isGrouped } = problem.groups;
  const turn = balance(step, units).map((change, i) => isGrouped[i] * change);
  const product = (P: ScaledProblem["P"], x: Float64Array) =>
    sparse.addProduct(new Float64Array(x.length), P, x);
  const terms = product(sparse.absolute(problem.P), vector.absolute(point.x));
  const drift = product(problem.P, step.x).map(
    (change, j) => change / (terms[j] + problem.floors.columns[j]),
  );
  const moved = STEP_FACTOR * Math.max(vector.maxNorm(turn), vector.maxNorm(drift));
  // Where Newton's method fails, the root is multiple, and an error in the point leaves only its square as a residual.
  const faceError = isExact ? Math.max(moved, error) : Math.max(moved, Math.sqrt(error));
  return { ...polished, problem, cones, units, v: balance(point, units), isExact, faceError };
}
