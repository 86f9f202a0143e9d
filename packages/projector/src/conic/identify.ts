import {
  type Polished,
  Residuals,
  type RunOutcome,
  type RunPlan,
  relativeDifference,
  runToEnd,
  solveDirectly,
  unitsAt,
} from "@sdproj/central-path";
import type { Face } from "@sdproj/cones";
import type { ConicPoint, ConicProblem, Status } from "@sdproj/model";
import type { Pipeline, Step } from "./pipeline.js";
import { CLEARLY_POSITIVE, ZERO } from "./tolerances.js";

/** A solution in the scaled problem's units, which has a `step` if it was polished. */
export type Solution = Pick<Polished, "point" | "error" | "isExact"> & Partial<Polished>;

/** A solution in the relative interior of the optimal set, made exact enough to read the set's faces from. */
export interface Optimum extends Solution, Pick<RunOutcome, "problem" | "cones" | "diverging"> {
  /** s - z, each relative to the terms that it stands among. */
  readonly v: Float64Array;
  /** The relative error of the faces that the point shows, and of Px. */
  readonly faceError: number;
  /** The x that gives Px* most accurately, and its Newton step. It need not be feasible. */
  readonly anchor: { readonly x: Float64Array; readonly step?: Float64Array };
  /** The exposed faces of each side, once `readFaces` has them. */
  readonly faces: Map<string, Face[]>;
  /** For measuring other points on the problem. */
  readonly residuals: Residuals;
}

export interface Identified {
  readonly status: Status;
  /** The best point, or the proof of infeasibility, in the original units. */
  readonly point: ConicPoint;
  /** Present when the status is `optimal`. */
  readonly optimum?: Optimum;
}

interface Hints extends Pick<RunPlan, "finish" | "uncertainty"> {
  /** Equations that leave one point need no loop. */
  readonly isPoint?: boolean;
}

/** Solves a valid problem and polishes the solution. */
export async function solveExactly(
  problem: ConicProblem,
  pipeline: Pipeline,
  phase: Step,
  hints: Hints = {},
): Promise<RunOutcome & { solution?: Solution }> {
  const { backend, monitor } = pipeline;
  pipeline.note(phase);
  const wanted = phase === "nearest" ? "exact" : "faces";
  const outcome =
    (hints.isPoint && (await solveDirectly(problem, backend, monitor, undefined, hints))) ||
    (await runToEnd(problem, backend, monitor, {
      ...hints,
      phase,
      wanted,
      onSequel: (step) => pipeline.note(step),
    }));
  const { status, point, error, polished } = outcome;
  if (status !== "optimal") return outcome;
  if (!polished) pipeline.note("unpolished");
  return { ...outcome, solution: polished ?? { point: outcome.problem.scale(point), error, isExact: false } };
}

/** The same, and reads the faces. A `finish` may have read them already. */
export async function identify(
  problem: ConicProblem,
  pipeline: Pipeline,
  phase: Step,
  hints?: Hints,
): Promise<Identified> {
  const outcome = await solveExactly(problem, pipeline, phase, hints);
  const { status, point, solution } = outcome;
  return {
    status,
    point,
    optimum: solution && ("v" in solution ? (solution as Optimum) : read(outcome, solution)),
  };
}

export function read(
  { problem, cones, interior, diverging }: Pick<RunOutcome, "problem" | "cones" | "interior" | "diverging">,
  solution: Solution,
): Optimum {
  const { point, step, error, isExact } = solution;
  const { P, groups, floors } = problem;
  const residuals = new Residuals(problem);
  const units = unitsAt(problem, point, residuals);
  // Where Newton's method fails, the root is multiple, and an error in the point leaves only its square as a residual.
  let faceError = diverging ? Infinity : isExact ? error : Math.sqrt(error);
  if (step) {
    // The faces of a polyhedron do not move with the point. Those of other cones turn with s and z.
    const turn = relativeDifference(step, units);
    for (let i = 0; i < turn.length; i++)
      if (groups.isGrouped[i]) faceError = Math.max(faceError, Math.abs(turn[i]));
    for (let j = 0; j < point.x.length; j++) {
      let drift = 0;
      let terms = floors.columns[j];
      for (let p = P.start[j]; p < P.start[j + 1]; p++) {
        drift += P.value[p] * step.x[P.index[p]];
        terms += Math.abs(P.value[p] * point.x[P.index[p]]);
      }
      faceError = Math.max(faceError, Math.abs(drift) / terms);
    }
  }
  const v = relativeDifference(point, units);
  if (interior) {
    // The polish may drift to the edge of the optimal set, where a slack that can be positive is not.
    const before = relativeDifference(interior, unitsAt(problem, interior, residuals));
    for (let i = 0; i < v.length; i++)
      if (groups.isInequality[i] && before[i] > CLEARLY_POSITIVE && Math.abs(v[i]) <= ZERO) v[i] = before[i];
  }
  const anchor = { x: point.x, step: step?.x };
  return { ...solution, problem, cones, diverging, v, faceError, anchor, residuals, faces: new Map() };
}
