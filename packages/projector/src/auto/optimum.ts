import { norm, type ReducedProblem, zeroMatrix } from "@sdproj/ipm";
import type { Block, BlockMatrix, Point } from "@sdproj/model";
import type { Side } from "../aim.js";
import { liftRange, type Range } from "./ranges.js";

/** What an error in the data, or in a face, may be magnified by on its way into the answer. */
export const SENSITIVITY = 100;

/** An optimal pair of the largest ranks, as read from one extrapolation of the path. */
export interface Optimum {
  readonly point: Point;
  /** The point less the one that the extrapolation before gave. */
  readonly change: Pick<Point, "X" | "y">;
  readonly ranges: Record<Side, Range>;
  /** |XS| / (|X| |S|). An eigenvalue of about this relative size may have been taken for zero. */
  readonly complementarity: number;
  /** A relative error that is the same at every extrapolation, and so shows in no change. */
  readonly bias: number;
}

/** From a presolved problem to the one given. Where a face was reduced, the dual range means nothing. */
export function liftOptimum(
  reduced: ReducedProblem,
  { point, change, ranges, complementarity, bias }: Optimum,
): Optimum {
  const { primal, dual } = ranges;
  return {
    point: reduced.restore(point),
    change: {
      X: reduced.liftPrimal(change.X),
      y: reduced.liftDual(change.y),
    },
    ranges: {
      primal: liftRange(primal, (span) => reduced.liftPrimal(span)),
      dual: liftRange(dual, (span) => reduced.liftSlack(span)),
    },
    complementarity,
    bias,
  };
}

/** Where presolve left no rows, its X is the projector on the null space of S. */
export function presolvedOptimum(reduced: ReducedProblem, point: Point): Optimum {
  const { blocks } = reduced.problem;
  return liftOptimum(reduced, {
    point,
    change: { X: zeroMatrix(blocks), y: point.y },
    ranges: {
      primal: { span: point.X, angle: 0, psdRank: 0 },
      dual: { span: complement(blocks, point.X), angle: 0, psdRank: 0 },
    },
    complementarity: 0,
    bias: 0,
  });
}

/** I - P, for a projector P. */
export function complement(blocks: readonly Block[], P: BlockMatrix): BlockMatrix {
  return blocks.map(({ kind, size }, index) => {
    const rest = P[index].map((value, at) => Number(kind === "diagonal" || at % (size + 1) === 0) - value);
    // A projector other than zero has norm 1 or more. Rounding must not pass for one.
    return norm(rest) < 0.5 ? rest.fill(0) : rest;
  });
}
