import { type ConicResult, ESTIMATE_ALLOWANCE, type SideReport, type Status } from "@sdproj/model";
import type { Analysis } from "./analysis.js";
import { certificate, strictCertificate } from "./certificate.js";
import { dimension } from "./dimension.js";
import type { Optimum } from "./identify.js";
import { distance, type Goal, nearest, relativeChange } from "./nearest.js";
import type { Pipeline } from "./pipeline.js";
import type { OptimalSet, Purpose } from "./restrict.js";
import { CLEAR_FACES, EXACT_FACES, STEP_FACTOR } from "./tolerances.js";

/** One side's projection: x, or z. */
export interface ProjectedSide {
  readonly values: Float64Array;
  readonly report: SideReport & { status: Status };
  readonly proof?: ConicResult["nearest"];
  /** Why the values are only some optimum, where the size of the problem is the cause. */
  readonly refusal?: string;
}

interface Found extends Omit<ProjectedSide, "report"> {
  readonly error: number | null;
  readonly dimension: number | null;
}

/** The optimum is the last stage's for x, and the first's for z. */
export async function projectSide(
  analysis: Analysis,
  optimum: Optimum,
  side: "x" | "z",
  goal: Goal,
  pipeline: Pipeline,
): Promise<ProjectedSide> {
  const { monitor } = pipeline;
  const found = await search(analysis, optimum, side, goal, pipeline).catch((error): Found => {
    if (!(error instanceof RangeError)) throw error;
    return {
      values: optimum.problem.unscale(optimum.point)[side],
      error: null,
      dimension: null,
      refusal: error.message,
    };
  });
  const faceError =
    side === "x"
      ? analysis.faceError + (found.refusal ? 0 : analysis.flatFaces(optimum).error)
      : optimum.faceError;
  // Where the rank of the set's equations is in doubt, the least turn of a curved face may add or remove one.
  const isCurved = optimum.problem.groups.isGrouped.includes(1);
  const isClear = faceError <= (isCurved && found.dimension === null ? EXACT_FACES : CLEAR_FACES);
  const errorEstimate = found.error === null || !isClear ? null : found.error + faceError;
  const isAccurate = errorEstimate !== null && errorEstimate <= ESTIMATE_ALLOWANCE * monitor.tolerance;
  const status = isAccurate ? "optimal" : (monitor.stopped ?? "inaccurate");
  return {
    ...found,
    report: {
      status,
      distance: distance(goal, found.values),
      errorEstimate,
      dimension: found.dimension,
      rank: null,
    },
  };
}

async function search(
  analysis: Analysis,
  optimum: Optimum,
  side: "x" | "z",
  goal: Goal,
  pipeline: Pipeline,
): Promise<Found> {
  const { backend, monitor } = pipeline;
  const known = optimum.problem.unscale(optimum.point)[side];
  const moved = optimum.step ? relativeChange(goal, optimum.problem.unscale(optimum.step)[side], known) : 0;
  const stayError = STEP_FACTOR * moved + optimum.error;
  const unique = { values: known, error: stayError, dimension: 0 };
  if (optimum.diverging) return { values: known, error: null, dimension: null };
  const needsProof = side === "x" && analysis.stages.length === 1;
  if (side === "x") {
    const isPinned = analysis.pinned(optimum);
    if (isPinned.every((pinned, j) => pinned || goal.view.start[j] === goal.view.start[j + 1]))
      return {
        ...unique,
        proof: needsProof ? strictCertificate(optimum, isPinned, goal, backend) : undefined,
      };
  }

  const setFor = (purpose: Purpose): OptimalSet =>
    side === "x" ? analysis.primalSet(optimum, purpose) : analysis.dualSet(optimum, purpose);
  let freedom: number | null = null;
  if (optimum.isExact && !monitor.stopped) {
    pipeline.note("dimension");
    const count = () => dimension(setFor("counting"), goal.view, goal.target.length, backend);
    freedom = monitor.time("dimension", () => analysis.dimension(side, goal.view, count));
  }
  const isPoint = freedom === 0;
  if (isPoint && !needsProof) return unique;

  const { P, groups } = optimum.problem;
  const dataError = P.index.length > 0 || groups.isGrouped.includes(1) ? optimum.error : 0;
  const reduced = monitor.time("restrict", () => analysis.reduced(side, setFor("solving")));
  const found = await nearest(reduced, goal, { isPoint, dataError }, pipeline);
  const proof =
    found && needsProof
      ? certificate(optimum, analysis.primalSet(optimum, "solving"), found.multipliers, backend)
      : undefined;
  if (isPoint && !(found && found.error <= Math.max(stayError, monitor.tolerance)))
    return { ...unique, proof };
  return { values: found?.values ?? known, error: found?.error ?? null, dimension: freedom, proof };
}
