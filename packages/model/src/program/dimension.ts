import type { Point } from "../problem.js";
import { coneMargin, needsArrow } from "./cone-basis.js";
import type { Embedding } from "./embedding.js";
import { triangleLength } from "./shape.js";

/** A share of a point's size that is far above the error of an optimal point, and so is not zero. */
const CLEARLY_POSITIVE = 1e-5;

/**
 * The dimension of the variables' solution set, given that of X's. X has one more direction for each split
 * variable, and many more for each arrow block whose cone the solutions enter: on its boundary, Z is unique.
 */
export function variableDimension(
  embedding: Embedding,
  point: Point,
  dimension: number | null,
): number | null {
  if (dimension === null) return null;
  let own = dimension - embedding.variables.filter(({ cone }) => cone.kind === "free").length;
  let leastUndecided = Infinity;
  for (const placement of [...embedding.variables, ...embedding.slacks]) {
    if (!needsArrow(placement.cone)) continue;
    const { kind, size } = placement.cone;
    const hidden = triangleLength(size) - size;
    const v = embedding.read(placement, point.X);
    const margin = coneMargin(kind === "rotated" ? kind : "second_order", v);
    // An arrow matrix has its cone's t all along the diagonal, and a nonzero S keeps every Z on the boundary.
    const isOnBoundary = point.S[placement.block][0] > CLEARLY_POSITIVE;
    if (isOnBoundary) continue;
    if (margin > CLEARLY_POSITIVE * (1 + Math.abs(v[0]) + Math.abs(v[1]))) own -= hidden;
    else leastUndecided = Math.min(leastUndecided, hidden);
  }
  return own >= 0 && own < leastUndecided ? own : null;
}
