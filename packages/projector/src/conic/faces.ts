import type { ConeSide, Face } from "@sdproj/cones";
import { type ConeSpec, coneRows, type SparseColumns, sparse } from "@sdproj/model";
import type { Optimum } from "./identify.js";
import { STEP_FACTOR, ZERO } from "./tolerances.js";

/** The product of the faces that hold one side's solutions: the points `basis` u with u in their cones. */
export interface FaceProduct {
  readonly faces: readonly Face[];
  /** One row per row of the problem, and the faces' columns one after another. */
  readonly basis: SparseColumns;
}

/**
 * The "exposed" faces are those that the other side's solution does not rule out, so they provably hold every
 * solution. The "smallest" are those that the point fills, which differ only where complementarity is not strict.
 */
export function readFaces(
  { cones, v, error, isExact }: Optimum,
  side: ConeSide,
  which: "exposed" | "smallest",
): FaceProduct {
  const faces: Face[] = [];
  const zero = isExact ? Math.max(ZERO, STEP_FACTOR * error) : ZERO;
  for (const cone of cones)
    cone.faces(v, side, which === "exposed" ? -zero : zero, (face) => faces.push(face));
  const entries = new sparse.Triplets();
  let column = 0;
  for (const { start, length, basis, cone } of faces) {
    for (let k = 0; k < width(cone); k++, column++) {
      if (!basis) entries.add(start + k, column, 1);
      else for (let i = 0; i < length; i++) entries.add(start + i, column, basis[k * length + i]);
    }
  }
  return { faces, basis: entries.toColumns(v.length, column) };
}

export function width(cone: Face["cone"]): number {
  return cone.kind === "free" ? cone.size : coneRows(cone);
}

/** Appends a cone, joining it to the last where both are runs of single rows. */
export function pushCone(cones: ConeSpec[], cone: ConeSpec): void {
  const last = cones.at(-1);
  if (cone.kind === "nonnegative" && last?.kind === cone.kind)
    cones[cones.length - 1] = { kind: cone.kind, size: last.size + cone.size };
  else cones.push(cone);
}
