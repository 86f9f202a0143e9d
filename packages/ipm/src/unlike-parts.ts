import type { BlockMatrix, Problem } from "@sdproj/model";
import { independentParts, type Part } from "./parts.js";
import { splitBlocks } from "./presolve/split-blocks.js";
import { maxAbs } from "./vector.js";

/** Beyond this ratio, one part hides the other's duality gap or lack of an optimum. */
const UNLIKE = 1e3;

/** A problem whose blocks are split where their data fall apart, with the way back. */
export interface SplitProblem {
  readonly problem: Problem;
  readonly parts: Part[];
  embed(M: BlockMatrix): BlockMatrix;
}

/** The independent parts that share a psd block, if they differ much in size. A target would tie them together. */
export function unlikeParts(problem: Problem): SplitProblem | undefined {
  const differ = (sizes: number[]): boolean =>
    sizes.some((size) => size > 0 && size * UNLIKE < Math.max(...sizes));
  const split = splitBlocks(problem);
  if (!split || !("problem" in split) || !split.liftPrimal) return undefined;
  const parts = independentParts(split.problem);
  if (!parts) return undefined;
  const isUnlike =
    differ(parts.map((part) => maxAbs(part.problem.b))) ||
    differ(parts.map((part) => maxAbs(part.problem.C.value)));
  return isUnlike ? { problem: split.problem, parts, embed: split.liftPrimal } : undefined;
}
