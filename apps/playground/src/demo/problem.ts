import { createProblem, type Point, type Target } from "sdproj";

/** A point of the plane h = 0, which holds the solution set. */
export interface Position {
  readonly u: number;
  readonly v: number;
}

/** The solution set is the unit disc with u and v each at most this. The page prints it too. */
export const CUT = 0.4;

/** Minimize h. X has the blocks [1 + h + u, v; v, 1 + h - u] and diag(CUT - u, CUT - v, h). */
export const PROBLEM = createProblem({
  blocks: [2, -3],
  C: [null, [0, 0, 1]],
  A: [
    [
      [1, 1],
      [0, 0, -2],
    ],
    [
      [0.5, -0.5],
      [1, 0, 0],
    ],
    [{ triplets: [[0, 1, 0.5]] }, [0, 1, 0]],
  ],
  b: [2, CUT, CUT],
});

/** Here ||dX||^2 = 3 (du^2 + dv^2), so what is nearest for the solver is also nearest on the screen. */
export function toTarget({ u, v }: Position): Target {
  return {
    X: [
      [1 + u, v, v, 1 - u],
      [CUT - u, CUT - v, 0],
    ],
  };
}

export function toPosition({ X: [block] }: Point): Position {
  return { u: (block[0] - block[3]) / 2, v: block[1] };
}
