import type { ReducedProblem } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import type { Point } from "@sdproj/model";
import { Face } from "../face/face.js";
import { FaceMap } from "../face/face-map.js";
import { Rows } from "../face/rows.js";
import type { Path } from "../follow/path.js";
import { liftOptimum, type Optimum } from "./optimum.js";

/** A problem that is easier to solve than the one given and has the same optimal X, with the way back. */
export interface Stage {
  /** The presolved problem. */
  readonly rows: Rows;
  /** This stage's central path. */
  readonly path: Path;
  /** Whether X is confined to a face of the cone. That frees y, so the stage then tells of X alone. */
  readonly faceReduced: boolean;
  /** The relative error in this stage's data, beyond the rounding in the user's. */
  readonly noise: number;
  /** The path's map, in the form that the dense Newton system takes. */
  dense(): FaceMap;
  lift(optimum: Optimum): Optimum;
  restore(point: Point): Point;
}

export function presolvedStage(reduced: ReducedProblem, backend: Backend, arena: Arena): Stage {
  const rows = new Rows(reduced.problem, backend, arena);
  let whole: FaceMap | undefined;
  return {
    rows,
    path: { map: rows.map, C: rows.C, b: reduced.problem.b },
    faceReduced: reduced.faceReduced,
    noise: 0,
    dense: () => (whole ??= new FaceMap(rows, Face.whole(rows.space, arena))),
    lift: (optimum) => liftOptimum(reduced, optimum),
    restore: (point) => reduced.restore(point),
  };
}
