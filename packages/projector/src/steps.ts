import type { Monitor } from "@sdproj/ipm";

/** The methods of a projection in standard form. */
type Method = "identify" | "nearest" | "semismooth-newton" | "algorithm-1";

/** Every fallback, in the order in which they can run, with the condition that starts it. Each has a test. */
export const FALLBACKS = [
  /** Rows, variables, right-hand sides or costs differ greatly in size: the sets are found in other units. */
  "rescale",
  /** The quick Newton system lost accuracy before the sets were known: the orthogonal one goes on from there. */
  "resume-last-accurate",
  /** The sets are still not known: the orthogonal system follows the path from an error of 1e-2. */
  "resume-early",
  /** Nor then: it starts again from a small point, which keeps an unbounded set's centre near. */
  "cold-restart",
  /** y grows or the sets stay unknown, and no strictly feasible X was seen: a smaller face is looked for. */
  "facial-reduction",
  /** X was found on a face, which enlarges the set of y: y gets a run on the whole cone. */
  "unreduced-dual",
  /** X is known and y is not: the S that are complementary to X are found by facial reduction. */
  "dual-facial-reduction",
  /** The quick method for a large face of X did not settle: a surer one is tried. */
  "nearest-retry",
  /** The ranks stay unclear, but Dikin's ellipsoid shows that the whole set lies within the tolerance of one point. */
  "dikin-bound",
  /** The answer is not optimal, or a duality gap is possible: an ordinary solve says why. */
  "plain-solve",
  /** A side's estimate is too large, in a small problem in like units: Lin's path projects it. Also `method: "path"`. */
  "regularized-path",
  /** X is the projection, but the y beside it misses the tolerance: the ordinary solve's y is mixed in. */
  "plain-solve-dual",
  /** The ordinary solve's point has smaller errors than any found: it is returned instead. */
  "plain-solve-point",
  /** `rescale` gave the dimensions but not the projection, as when the weights ignore the units: those given are tried. */
  "given-units",
  /** A linear program is large and sparse, or all of the above fell short on it: the sparse conic core projects it. */
  "sparse-core",
] as const;

export type Step = Method | (typeof FALLBACKS)[number];

/** A monitor stands for one run, and reaches every part of it. */
const runs = new WeakMap<Monitor, Set<Step>>();

export function noteSteps(monitor: Monitor, ...steps: Step[]): void {
  runs.set(monitor, new Set([...stepsOf(monitor), ...steps]));
}

/** Each step once, in the order in which they first ran. */
export function stepsOf(monitor: Monitor): Step[] {
  return [...(runs.get(monitor) ?? [])];
}
