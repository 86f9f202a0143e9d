import { ScaledProblem } from "@sdproj/central-path";
import type { ConicPoint, ConicProblem } from "@sdproj/model";
import { type Goal, relativeChange } from "../nearest.js";
import type { Pipeline } from "../pipeline.js";
import { diagonalForm } from "./diagonal-form.js";
import { Extrapolation } from "./extrapolation.js";
import { pulledSolutions } from "./pulled-solutions.js";
import { Pulls } from "./pulls.js";
import { RegularizedRun } from "./regularized-run.js";
import { CAUTION, MOST_SPOILED, NOISY, RATIO, REFUTING, SETTLED, SMALL_PULL } from "./tolerances.js";

/** The end of the path, in the problem's own units. */
export interface PathEnd {
  /** The projection: x, or z. It may lie outside its constraints by about its error. */
  readonly values: Float64Array;
  /** Relative to 1 + the norm of what has weight. Infinite where the path gave no limit. */
  readonly error: number;
  /** Solutions with a small pull, which are further from the projection but hold their constraints. */
  readonly near: readonly Float64Array[];
  /** Guesses at an optimum of the other side, of which the caller may take whichever fits best. */
  readonly partners: readonly Float64Array[];
}

export interface PathOptions {
  /** The name under which the iterations are reported. */
  readonly phase?: string;
  readonly onPoint?: (point: ConicPoint) => void;
}

/**
 * Projects one side of a valid problem by Lin's regularized path, which needs no faces and no strictly feasible point.
 * It assumes that there is an optimum, so the caller must check the answer.
 */
export async function followPath(
  problem: ConicProblem,
  side: "x" | "z",
  goal: Goal,
  pipeline: Pipeline,
  { phase = `path to ${side}`, onPoint }: PathOptions = {},
): Promise<PathEnd> {
  pipeline.note("regularized-path");
  const form = diagonalForm(problem, side, goal);
  const scaled = new ScaledProblem(form.problem, undefined, pipeline.backend);
  const [n, m] = [problem.q.length, problem.b.length];
  const own = (point: ConicPoint): ConicPoint => {
    const { x, s, z } = scaled.unscale(point);
    return { x: x.slice(0, n), s: s.slice(0, m), z: z.slice(0, m) };
  };
  const other = side === "x" ? "z" : "x";
  const inScaled = (change: Float64Array, point: ConicPoint) =>
    relativeChange(goal, own({ ...point, [side]: change })[side], own(point)[side]);
  const pulls = new Pulls(scaled, form);
  const run = new RegularizedRun(pulls, pipeline, phase);
  const [limits, otherLimits] = [new Extrapolation(), new Extrapolation()];
  const refuting = scaled.groups.isGrouped.includes(1) ? REFUTING.curved : REFUTING.polyhedral;
  let best: PathEnd | undefined;
  let exact: Pick<PathEnd, "near" | "partners"> = { near: [], partners: [] };
  let [before, spoiled] = [0, 0];
  try {
    for await (const solution of pulledSolutions(
      run,
      pipeline,
      inScaled,
      onPoint && ((at) => onPoint(own(at))),
    )) {
      const point = own(solution.point);
      const relative = (change: Float64Array) => relativeChange(goal, change, point[side]);
      const noise = solution.noise + RATIO * before;
      before = solution.noise;
      const partners = [point[other], ...otherLimits.add(point[other]).map(({ limit }) => limit)];
      let end: PathEnd = { values: point[side], error: Infinity, near: [point[side]], partners };
      if (solution.isExact) exact = { near: end.near, partners: partners.slice(0, 3) };
      for (const { limit, change } of limits.add(point[side])) {
        const error = CAUTION * relative(change) + noise;
        if (error < end.error) end = { ...end, values: limit, error };
      }
      if (best) {
        // A limit may rest for a while before it moves on, so a later one that lies beyond its noise refutes it.
        const apart = relative(best.values.map((value, i) => value - end.values[i]));
        if (apart > best.error + refuting * noise) best = { ...best, error: apart };
      }
      if (!best || end.error <= best.error) best = end;
      spoiled = noise > Math.max(NOISY, best.error) ? spoiled + 1 : 0;
      if (spoiled > (best.error <= NOISY ? 0 : MOST_SPOILED)) break;
      if (solution.t < SMALL_PULL && best.error + noise < SETTLED) break;
    }
    const point = own(run.point);
    if (!best) return { values: point[side], error: Infinity, near: [], partners: [point[other]] };
    return { ...best, near: [...best.near, ...exact.near], partners: [...best.partners, ...exact.partners] };
  } finally {
    run.release();
  }
}
