import { LinearProgram, solveWith } from "@sdproj/central-path";
import type { ProjectResult } from "@sdproj/model";
import { SIDES } from "./aim.js";
import { ConnectedSets } from "./auto/connected-sets.js";
import { fallBack } from "./fall-back.js";
import type { Job } from "./job.js";
import { LinearSets } from "./linear-sets.js";
import { type Sets, UNKNOWN_SHAPE } from "./sets.js";
import { noteSteps, stepsOf } from "./steps.js";

/** Finds the sets in another way, for one target. */
type Alternative = (job: Job, first: ProjectResult) => Promise<Sets | undefined>;

/** Where no optimum was found, an ordinary solve says why. */
const NO_SETS: Sets = {
  shape: () => UNKNOWN_SHAPE,
  project: async (job) => fallBack(job, await solveWith(job.problem, job.backend, job.monitor)),
  release: () => undefined,
};

/** The sets of a problem with no independent parts. A linear program takes the engine that suits its size. */
export async function findConnected(job: Job, isOnlyTarget: boolean): Promise<Sets> {
  const { problem, backend, monitor } = job;
  const linear = LinearProgram.of(problem);
  if (linear?.prefersSparse(backend, monitor.onIterate !== undefined)) {
    const sparse = (await LinearSets.find(job, linear, !isOnlyTarget)) ?? NO_SETS;
    return withAlternatives(
      sparse,
      linear.fitsDense(backend) ? [(each) => ConnectedSets.find(each, true)] : [],
    );
  }
  const dense = await ConnectedSets.find(job, isOnlyTarget);
  const alternatives: Alternative[] = dense.rescaling ? [inGivenUnits] : [];
  if (linear) alternatives.push((each) => LinearSets.find(each, linear, false));
  return withAlternatives(dense, alternatives);
}

/** Mixed units can hide a whole face, so this serves only where the first result has dimensions to hold it to. */
async function inGivenUnits(job: Job, first: ProjectResult): Promise<Sets | undefined> {
  if (SIDES.some((side) => first[side]?.dimension === null)) return undefined;
  noteSteps(job.monitor, "given-units");
  return ConnectedSets.find(job, true, true);
}

/** Tries the alternatives in turn on a target for which the first sets fall short. */
function withAlternatives(first: Sets, alternatives: Alternative[]): Sets {
  return {
    shape: (side) => first.shape(side),
    release: () => first.release(),
    async project(job) {
      const { monitor } = job;
      const result = await first.project(job);
      if (result.status === "optimal" || result.certificate) return result;
      // An engine that cannot see the growth would claim an optimum.
      if (SIDES.some((side) => result[side]?.status === "unattained")) return result;
      for (const find of alternatives) {
        const other = monitor.stopped ? undefined : await find(job, result);
        try {
          const second = await other?.project(job);
          if (second?.status === "optimal" && agree(result, second)) return second;
        } finally {
          other?.release();
        }
      }
      return { ...result, iterations: monitor.iterations, seconds: monitor.seconds, steps: stepsOf(monitor) };
    },
  };
}

/** Whether the second result has every dimension that the first found. */
function agree(first: ProjectResult, second: ProjectResult): boolean {
  return SIDES.every((side) => [null, second[side]?.dimension].includes(first[side]?.dimension));
}
