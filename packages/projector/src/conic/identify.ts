import {
  type Polished,
  type RunOutcome,
  relativeDifference,
  runToEnd,
  type ScaledProblem,
  solveDirectly,
  unitsAt,
} from "@sdproj/central-path";
import type { Cone } from "@sdproj/cones";
import { vector } from "@sdproj/kkt";
import { type ConicPoint, type ConicProblem, type Status, sparse } from "@sdproj/model";
import type { Pipeline, Step } from "./pipeline.js";
import { CLEARLY_POSITIVE, ZERO } from "./tolerances.js";
import { verify } from "./verify.js";

/** A solution in the relative interior of the optimal set, made exact enough to read the set's faces from. */
export interface Optimum extends Polished {
  readonly problem: ScaledProblem;
  readonly cones: readonly Cone[];
  /** s - z, each relative to the terms that it stands among. */
  readonly v: Float64Array;
  /** The relative error of the faces that the point shows, and of Px. */
  readonly faceError: number;
  readonly diverging: RunOutcome["diverging"];
}

export interface Identified {
  readonly status: Status;
  /** The best point, or the proof of infeasibility, in the original units. */
  readonly point: ConicPoint;
  /** Present when the status is `optimal`. */
  readonly optimum?: Optimum;
}

/** Solves a valid problem and polishes the solution. A problem whose equations leave one point needs no loop. */
export async function identify(
  problem: ConicProblem,
  pipeline: Pipeline,
  phase: Step,
  isPoint = false,
): Promise<Identified> {
  const { backend, monitor } = pipeline;
  pipeline.note(phase);
  const plan = {
    phase,
    wanted: phase === "nearest" ? "exact" : "faces",
    onSequel: (step: Step) => pipeline.note(step),
  } as const;
  const outcome =
    (isPoint && (await solveDirectly(problem, backend, monitor))) ||
    (await runToEnd(problem, backend, monitor, plan));
  const { status, point, error } = outcome;
  if (status !== "optimal") return { status, point };
  if (outcome.polished) return { status, point, optimum: read(outcome, outcome.polished) };
  pipeline.note("unpolished");
  const step = { x: point.x.map(() => 0), s: point.s.map(() => 0), z: point.z.map(() => 0) };
  return {
    status,
    point,
    optimum: read(outcome, {
      point: outcome.problem.scale(point),
      error,
      fullError: error,
      step,
      isExact: false,
    }),
  };
}

/** The same optimum, made exact anew at another point of the optimal set. Its multipliers expose the same faces. */
export async function identifyAt(
  optimum: Optimum,
  x: Float64Array,
  pipeline: Pipeline,
): Promise<Optimum | undefined> {
  const { problem } = optimum;
  const { point } = verify(optimum, x, problem.unscale(optimum.point).z);
  const outcome = await solveDirectly(problem.original, pipeline.backend, pipeline.monitor, point);
  return outcome?.polished && read(outcome, outcome.polished);
}

function read({ problem, cones, interior, diverging }: RunOutcome, polished: Polished): Optimum {
  const { point, step, error, isExact } = polished;
  const units = unitsAt(problem, point);
  // The faces of a polyhedron do not move with the point. Those of other cones turn with s and z.
  const { isGrouped } = problem.groups;
  const turn = relativeDifference(step, units).map((change, i) => isGrouped[i] * change);
  const product = (P: ScaledProblem["P"], x: Float64Array) =>
    sparse.addProduct(new Float64Array(x.length), P, x);
  const terms = product(sparse.absolute(problem.P), vector.absolute(point.x));
  const drift = product(problem.P, step.x).map(
    (change, j) => change / (terms[j] + problem.floors.columns[j]),
  );
  const moved = Math.max(vector.maxNorm(turn), vector.maxNorm(drift));
  // Where Newton's method fails, the root is multiple, and an error in the point leaves only its square as a residual.
  const faceError = isExact ? Math.max(moved, error) : Math.max(moved, Math.sqrt(error));
  const v = relativeDifference(point, units);
  if (interior) {
    // The polish may drift to the edge of the optimal set, where a slack that can be positive is not.
    const before = relativeDifference(interior, unitsAt(problem, interior));
    for (let i = 0; i < v.length; i++) {
      if (problem.groups.isInequality[i] && before[i] > CLEARLY_POSITIVE && Math.abs(v[i]) <= ZERO)
        v[i] = before[i];
    }
  }
  return { ...polished, problem, cones, v, diverging, faceError: diverging ? Infinity : faceError };
}
