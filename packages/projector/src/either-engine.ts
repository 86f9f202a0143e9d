import { LinearProgram, solveWith } from "@sdproj/central-path";
import { ConnectedSets } from "./auto/connected-sets.js";
import { fallBack } from "./fall-back.js";
import type { Job } from "./job.js";
import { LinearSets } from "./linear-sets.js";
import { type Sets, UNKNOWN_SHAPE } from "./sets.js";
import { stepsOf } from "./steps.js";

/** Where no optimum was found, an ordinary solve says why. */
const NO_SETS: Sets = {
  shape: () => UNKNOWN_SHAPE,
  project: async (job) => fallBack(job, await solveWith(job.problem, job.backend, job.monitor)),
  release: () => undefined,
};

/**
 * The sets of a problem with no independent parts. A linear program has two engines, dense and sparse: the one that
 * suits its size goes first, and the other is asked about a target on which that falls short.
 */
export async function findOnEitherEngine(job: Job, isOnlyTarget: boolean): Promise<Sets> {
  const { problem, backend, monitor } = job;
  const linear = LinearProgram.of(problem);
  if (!linear) return ConnectedSets.find(job, isOnlyTarget);
  const prefersSparse = linear.prefersSparse(backend, monitor.onIterate !== undefined);
  const sparse = prefersSparse ? await LinearSets.find(job, linear, !isOnlyTarget) : undefined;
  const first = prefersSparse ? (sparse ?? NO_SETS) : await ConnectedSets.find(job, isOnlyTarget);
  const findOther = async (each: Job): Promise<Sets | undefined> => {
    if (!prefersSparse) return LinearSets.find(each, linear, false);
    return linear.fitsDense(backend) ? ConnectedSets.find(each, true) : undefined;
  };
  return {
    shape: (side) => first.shape(side),
    release: () => first.release(),
    async project(each) {
      const result = await first.project(each);
      if (result.status === "optimal" || result.certificate || each.monitor.stopped) return result;
      const other = await findOther(each);
      try {
        const second = await other?.project(each);
        const { iterations, seconds } = each.monitor;
        return second?.status === "optimal"
          ? second
          : { ...result, iterations, seconds, steps: stepsOf(each.monitor) };
      } finally {
        other?.release();
      }
    },
  };
}
