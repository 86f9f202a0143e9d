import type { ConeSide, Face } from "@sdproj/cones";
import { type ConeSpec, coneRows, type SparseColumns, sparse } from "@sdproj/model";
import type { Optimum } from "./identify.js";
import { STEP_FACTOR, ZERO } from "./tolerances.js";

/**
 * The "exposed" faces are those that the other side's solution does not rule out, so they provably hold every
 * solution. The "smallest" are those that the point fills, which differ only where complementarity is not strict.
 */
export function readFaces(
  { cones, v, error, isExact, faces: known }: Optimum,
  side: ConeSide,
  which: "exposed" | "smallest",
): readonly Face[] {
  const key = `${side} ${which}`;
  const faces = known.get(key) ?? [];
  if (known.has(key)) return faces;
  const zero = isExact ? Math.max(ZERO, STEP_FACTOR * error) : ZERO;
  for (const cone of cones)
    cone.faces(v, side, which === "exposed" ? -zero : zero, (face) => faces.push(face));
  if (which === "exposed") known.set(key, faces);
  return faces;
}

/** The faces' bases side by side, with one row per row of the problem. */
export function basisOf(faces: readonly Face[], rows: number): SparseColumns {
  const entries = new sparse.Triplets(rows);
  let column = 0;
  for (const { start, length, basis, cone } of faces) {
    for (let k = 0, count = width(cone); k < count; k++, column++) {
      if (!basis) entries.add(start + k, column, 1);
      else for (let i = 0; i < length; i++) entries.add(start + i, column, basis[k * length + i]);
    }
  }
  return entries.toColumns(rows, column);
}

/** Takes the part within the faces out of a change, in place. What is left is how far it turns them. */
export function offFaces(faces: readonly Face[], change: Float64Array): Float64Array {
  for (const { start, length, basis, cone } of faces) {
    const count = width(cone);
    if (!basis || count === length) change.fill(0, start, start + length);
    // The columns of a proper face's basis are orthonormal.
    else {
      for (let at = 0; at < count * length; at += length) {
        let along = 0;
        for (let i = 0; i < length; i++) along += basis[at + i] * change[start + i];
        for (let i = 0; i < length; i++) change[start + i] -= along * basis[at + i];
      }
    }
  }
  return change;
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
