import type { Monitor } from "@sdproj/ipm";
import type { Problem } from "@sdproj/model";

/** Operations in an iteration, below which no phase takes long enough to be felt. */
const SMALL = 1e7;

export function isSmall({ blocks, b }: Problem): boolean {
  const cost = blocks.reduce(
    (sum, { kind, size }) => sum + (kind === "psd" ? 30 * size ** 3 : size),
    b.length ** 3,
  );
  return cost < SMALL;
}

/** A limit on the iterations is no reason to hurry. */
export function isInterrupted({ stopped }: Monitor): boolean {
  return stopped === "time_limit" || stopped === "aborted";
}

/** Whether to skip the work that follows the iterations. Each of its eigendecompositions costs more than they do. */
export function isTimeUp(monitor: Monitor, problem: Problem): boolean {
  return isInterrupted(monitor) && !isSmall(problem);
}
