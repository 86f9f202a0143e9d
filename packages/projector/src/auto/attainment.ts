import { norm, setScaled, withArena } from "@sdproj/ipm";
import { imagesOffFace } from "../face/row-images.js";
import { RowSpace } from "../face/row-space.js";
import type { Rows } from "../face/rows.js";
import { spannedFace } from "../face/spanned-face.js";
import type { Optimum } from "./optimum.js";

/** The least-squares residual must be this many times its expected error before it counts as real. */
const MARGIN = 1e3;
const ROUNDING = 1e-12;

/** An optimal y has (C - A*(y)) X = 0 for an optimal X. True when no y at all solves those linear equations. */
export function noComplementarySlack(rows: Rows, { ranges }: Optimum): boolean {
  const { space, unit, C } = rows;
  const { span, angle } = ranges.primal;
  return withArena(space.backend, (arena) => {
    const P = spannedFace(space, span, arena).projector();
    setScaled(P, -1, P);
    space.addIdentity(P, 1);
    const images = imagesOffFace(rows, P, arena);
    const offset = images.removeFace(C.slice());
    const y = new Float64Array(unit.length);
    const residual = new RowSpace(images, unit, { worst: angle }, space.backend, arena).reduce(y, offset);
    return (
      residual > MARGIN * Math.max(angle, ROUNDING) * (norm(C) + norm(y.map((value, k) => value / unit[k])))
    );
  });
}
