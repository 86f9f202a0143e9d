import type { Block, BlockMatrix, Point } from "../problem.js";
import type { SideReport } from "../result.js";
import { coneMargin, needsArrow } from "./cone-basis.js";
import type { Embedding } from "./embedding.js";
import { triangleLength } from "./shape.js";
import { ShrinkingFace } from "./shrinking-face.js";

/** A share of a point's size that is far above the error of an optimal point, and so is not zero. */
const CLEARLY_POSITIVE = 1e-5;

/**
 * The dimension of the variables' solution set, given that of X's. X has one more direction for each split
 * variable, and many more for each arrow block whose cone the solutions enter: on its boundary, Z is unique.
 */
export function variableDimension(
  embedding: Embedding,
  { X, S }: Point,
  { dimension, rank }: SideReport,
): number | null {
  if (dimension === null) return null;
  let own = dimension - embedding.variables.filter(({ cone }) => cone.kind === "free").length;
  const undecided: number[] = [];
  for (const placement of [...embedding.variables, ...embedding.slacks]) {
    // S's arrow has its cone's t all along the diagonal. Unless it is zero, it keeps every Z on the boundary.
    if (!needsArrow(placement.cone) || S[placement.block][0] > CLEARLY_POSITIVE) continue;
    const { kind, size } = placement.cone;
    const hidden = triangleLength(size) - size;
    const v = embedding.read(placement, X);
    const margin = coneMargin(kind === "rotated" ? kind : "second_order", v);
    if (margin > CLEARLY_POSITIVE * (1 + Math.abs(v[0]) + Math.abs(v[1]))) own -= hidden;
    else undecided.push(hidden);
  }
  if (undecided.some((hidden) => hidden <= own)) {
    // When some optimal X fills all the room that S leaves, it is inside each cone where S is zero.
    if (rank !== nullity(embedding.problem.blocks, S)) return null;
    for (const hidden of undecided) own -= hidden;
  }
  return own >= 0 ? own : null;
}

function nullity(blocks: readonly Block[], S: BlockMatrix): number {
  return blocks.reduce((sum, { kind, size }, index) => {
    if (kind === "diagonal") return sum + S[index].filter((value) => value <= CLEARLY_POSITIVE).length;
    const face = new ShrinkingFace(size);
    face.shrink(S[index], CLEARLY_POSITIVE);
    return sum + face.rank;
  }, 0);
}
