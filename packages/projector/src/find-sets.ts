import { estimateMemory, independentParts, requireMemory, zeroPoint } from "@sdproj/ipm";
import { findConnected } from "./choose-engine.js";
import type { Job } from "./job.js";
import { projectParts } from "./project-parts.js";
import { productShape, type Sets } from "./sets.js";

/** Finds the solution sets of each independent part. With `isOnlyTarget` they need serve only the job's target. */
export async function findSets(job: Job, isOnlyTarget: boolean): Promise<Sets> {
  const { problem, backend, monitor } = job;
  requireMemory(backend, estimateMemory(problem, undefined, 0));
  const parts = monitor.time("presolve", () => independentParts(problem));
  if (!parts) return findConnected(job, isOnlyTarget);
  monitor.allowRuns(parts.length);
  const found: Sets[] = [];
  const release = (): void => {
    for (const sets of found) sets.release();
  };
  try {
    for (const part of parts) {
      const find = (): Promise<Sets> => findConnected(job.of(part), isOnlyTarget);
      found.push(await monitor.within((point) => part.put(point, zeroPoint(problem)), find));
    }
  } catch (error) {
    release();
    throw error;
  }
  return {
    shape: (side) => productShape(found.map((sets) => sets.shape(side))),
    project: (whole) => projectParts(whole, parts, (own, index) => found[index].project(own)),
    release,
  };
}
