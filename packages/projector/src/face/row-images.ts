import { addScaled, combine, multiply, symmetrize } from "@sdproj/ipm";
import type { Arena } from "@sdproj/linalg";
import type { Face } from "./face.js";
import { FaceMap } from "./face-map.js";
import type { RowImages } from "./row-space.js";
import type { Rows } from "./rows.js";

/** u -> V' A*(u) V. Its rank is the number of constraints that bind inside the face. */
export function imagesOnFace(rows: Rows, face: Face): RowImages {
  const map = new FaceMap(rows, face);
  return {
    length: face.inner.length,
    dimension: face.dimension,
    image: (out, u) => map.adjoint(out, u),
    coimage: (out, Z) => map.apply(out, Z),
    gram(out) {
      const P = face.projector();
      rows.map.schur(out, P, P);
    },
  };
}

export interface ImagesOffFace extends RowImages {
  /** M -= P M P, which is returned. */
  removeFace(M: Float64Array): Float64Array;
}

/** u -> A*(u) - P A*(u) P, for the projector P of a face. Its null space moves y without taking S off the face. */
export function imagesOffFace({ space, map }: Rows, P: Float64Array, arena: Arena): ImagesOffFace {
  const [left, right] = [arena.doubles(space.length), arena.doubles(space.length)];
  const removeFace = (M: Float64Array): Float64Array => {
    multiply(space, left, P, M);
    multiply(space, right, left, P);
    addScaled(M, -1, right);
    symmetrize(space, M);
    return M;
  };
  return {
    length: space.length,
    dimension: space.length,
    removeFace,
    image(out, u) {
      map.adjoint(out, u);
      removeFace(out);
    },
    coimage: (out, M) => map.apply(out, M),
    gram(out) {
      // <A, (I - P) B (I + P)> = <A, B> - <A, P B P> for symmetric A and B.
      space.addIdentity(right.fill(0), 1);
      combine(left, 1, right, -1, P);
      addScaled(right, 1, P);
      map.schur(out, left, right);
    },
  };
}
