import type { Monitor } from "@sdproj/ipm";

/** The methods of a projection in standard form, and then its fallbacks. */
export type Step =
  | "identify"
  | "rescale"
  | "sparse-core"
  | "dual-facial-reduction"
  | "nearest"
  | "semismooth-newton"
  | "regularized-path"
  | "algorithm-1"
  /** The faces were unclear, so the path is followed again with the Nesterov-Todd system, from ever further back. */
  | "resume-last-accurate"
  | "resume-late"
  | "resume-early"
  | "cold-restart"
  /** No strictly feasible X was seen, so a smaller face is looked for. */
  | "facial-reduction"
  /** X was found on a face, so y needs a run of its own. */
  | "unreduced-dual"
  /** The step inside a face did not settle, so another factorization or start is tried. */
  | "nearest-retry"
  /** The answer is in doubt: an ordinary solve runs, and its y or its whole point may be returned. */
  | "plain-solve"
  | "plain-solve-dual"
  | "plain-solve-point";

/** A monitor stands for one run, and reaches every part of it. */
const runs = new WeakMap<Monitor, Set<Step>>();

export function noteSteps(monitor: Monitor, ...steps: Step[]): void {
  runs.set(monitor, new Set([...stepsOf(monitor), ...steps]));
}

/** Each step once, in the order in which they first ran. */
export function stepsOf(monitor: Monitor): Step[] {
  return [...(runs.get(monitor) ?? [])];
}
