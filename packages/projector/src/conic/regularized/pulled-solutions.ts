import type { ConicPoint } from "@sdproj/model";
import type { Pipeline } from "../pipeline.js";
import type { RegularizedRun } from "./regularized-run.js";
import { type PulledSolution, removeBarrier } from "./remove-barrier.js";
import {
  DESCENT,
  FIRST_PULL,
  LEAST_PULL,
  LIFT,
  MOST_ITERATIONS,
  POLISH_AT,
  RATIO,
  SETTLE_AT,
} from "./tolerances.js";

/** A solution with its pull, and its relative error. */
export type MeasuredSolution = PulledSolution & { readonly t: number; readonly noise: number };

/**
 * Follows the path mu = t^2, and from each of its later points takes mu to zero with t held. The error that is left
 * depends on t alone, and on a polyhedron vanishes for a small enough t. The path is followed only as far as it is
 * needed, since the solution before is often near enough for Newton's method.
 */
export async function* pulledSolutions(
  run: RegularizedRun,
  pipeline: Pipeline,
  relative: (change: Float64Array, point: ConicPoint) => number,
  onPoint?: (point: ConicPoint) => void,
): AsyncGenerator<MeasuredSolution, void> {
  const { monitor } = pipeline;
  const { typical, meanWeight } = run.pulls;
  const settleAt = Math.min(SETTLE_AT.far, SETTLE_AT.near * Math.sqrt(typical / meanWeight));
  const first = FIRST_PULL / typical;
  let reached = first / RATIO;
  let isLost = false;
  let lift = 1;
  const muAt = (t: number) => lift * (t * typical) ** 2;
  const advance = async (t: number): Promise<void> => {
    while (reached > t && !isLost) {
      // Having lagged behind, the path goes to the point that is needed by long steps.
      reached = reached * typical > settleAt ? reached * RATIO : t;
      isLost = !(await run.approach(reached, muAt(reached)));
      if (isLost && !monitor.stopped) {
        lift *= LIFT;
        run.restart();
        isLost = !(await run.approach(reached, muAt(reached)));
      }
      onPoint?.(run.point);
    }
  };

  const end = monitor.iterations + MOST_ITERATIONS;
  let last: MeasuredSolution | undefined;
  for (let t = first; t >= LEAST_PULL && monitor.iterations < end; t *= RATIO) {
    if (t * typical > settleAt) continue;
    let best: MeasuredSolution | undefined;
    const offer = (found?: PulledSolution): boolean => {
      if (!found) return false;
      const noise = Math.max(...found.errors.map((change) => relative(change, found.point)));
      if (!(best && best.noise <= noise)) best = { ...found, t, noise };
      return found.isExact;
    };
    const isExactFrom = async (from: ConicPoint) => offer(await removeBarrier(run, t, from, pipeline));
    if (!(last?.isExact && (await isExactFrom(last.point)))) {
      await advance(t);
      const onPath = structuredClone(run.point);
      let [mu, isMoving] = [muAt(reached), !isLost];
      for (const share of POLISH_AT) {
        while (isMoving && mu > share * t * typical) {
          mu *= DESCENT;
          isMoving = await run.approach(t, mu);
        }
        if ((await isExactFrom(run.point)) || !isMoving) break;
      }
      run.point = onPath;
    }
    if (!best || monitor.stopped) return;
    last = best;
    onPoint?.(best.point);
    yield best;
    if (isLost && !best.isExact) return;
  }
}
