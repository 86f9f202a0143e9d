import { addScaled, multiply, norm, withArena } from "@sdproj/ipm";
import type { BlockMatrix } from "@sdproj/model";
import type { Side } from "../aim.js";
import type { ImageError } from "../face/row-space.js";
import type { Rows } from "../face/rows.js";
import { spannedFace } from "../face/spanned-face.js";
import type { Optimum } from "./optimum.js";

/** The error that one side's range leaves in the rows' parts on its face, and so in their parts off it. */
export function rangeError({ space, map }: Rows, { ranges, bias }: Optimum, side: Side): ImageError {
  const { span, angle, earlier } = ranges[side];
  if (!earlier) return { worst: angle };
  let before: BlockMatrix | undefined;
  const along = (u: Float64Array, length: number): number =>
    withArena(space.backend, (arena) => {
      const [A, half] = [arena.doubles(space.length), arena.doubles(space.length)];
      map.adjoint(A, u);
      before ??= earlier();
      const [now, then] = [span, before].map((range) => {
        const [P, part] = [spannedFace(space, range, arena).projector(), arena.doubles(space.length)];
        multiply(space, half, P, A);
        multiply(space, part, half, P);
        return part;
      });
      addScaled(now, -1, then);
      return norm(now) + bias * length;
    });
  return { worst: angle, along };
}
