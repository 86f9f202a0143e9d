import { type BlockSpace, combine, type Iterate, norm, withArena } from "@sdproj/ipm";
import type { BlockMatrix } from "@sdproj/model";
import type { Side } from "../aim.js";
import { outerSquare } from "../face/face.js";
import type { Extrapolation } from "../follow/follow.js";

/** The range of X, or of S, at the path's end. */
export interface Range {
  /** A psd matrix with this range, and nonzero eigenvalues of like size. */
  readonly span: BlockMatrix;
  /** How far the range has turned since the extrapolation before. */
  angle: number;
  /** The part of its dimension that lies in psd blocks. */
  psdRank: number;
  /** The span at the extrapolation before, worked out on demand. Missing where the range is exact. */
  earlier?: () => BlockMatrix;
}

/** The same range, with its spans taken through a linear map. */
export function liftRange(range: Range, lift: (span: BlockMatrix) => BlockMatrix): Range {
  const { span, earlier } = range;
  return { ...range, span: lift(span), earlier: earlier && (() => lift(earlier())) };
}

/**
 * Both ranges from one eigendecomposition of X/|X| - S/|S| in each block. That makes them exactly orthogonal,
 * and a small eigenvalue on one side does no harm unless the other side has one too.
 */
export function readRanges(
  space: BlockSpace,
  { limit, change }: Pick<Extrapolation, "limit" | "change">,
  kept: Record<Side, Uint8Array>,
): Record<Side, Range> {
  const { backend } = space;
  const ranges: Record<Side, Range> = {
    primal: { span: [], angle: 0, psdRank: 0 },
    dual: { span: [], angle: 0, psdRank: 0 },
  };
  const largest = space.blocks.reduce((most, { kind, size }) => Math.max(most, kind === "psd" ? size : 0), 0);
  return withArena(backend, (arena) => {
    const [U, E, work] = Array.from({ length: 3 }, () => arena.doubles(largest * largest));
    const values = arena.doubles(largest);
    let first = 0;
    space.blocks.forEach(({ kind, size: n }, index) => {
      const flags = [kept.primal.subarray(first, first + n), kept.dual.subarray(first, first + n)];
      first += n;
      if (kind === "diagonal") {
        ranges.primal.span.push(Float64Array.from(flags[0]));
        ranges.dual.span.push(Float64Array.from(flags[1]));
        return;
      }
      const [r, s] = flags.map((flag) => flag.reduce((sum, bit) => sum + bit, 0));
      const [perX, perS] = [
        r && 1 / norm(space.block(limit.X, index)),
        s && 1 / norm(space.block(limit.S, index)),
      ];
      const contrast = (out: Float64Array, { X, S }: Iterate): void =>
        combine(out.subarray(0, n * n), perX, space.block(X, index), -perS, space.block(S, index));
      contrast(U, limit);
      contrast(E, change);
      backend.eigen(n, U, values, true);
      // Each range's turn needs U' E U only between that range and the rest, so the shorter run of columns will do.
      const [left, width] = r <= s ? [s, n - s] : [0, n - r];
      backend.gemm("N", "N", n, width, n, 1, E, U.subarray(left * n), 0, work);
      backend.gemm("T", "N", n, width, n, 1, U, work, 0, E);
      const coupling = (i: number, j: number): number =>
        j >= left && j < left + width ? E[i + (j - left) * n] : E[j + (i - left) * n];

      const take = (range: Range, from: number, to: number): void => {
        range.span.push(new Float64Array(outerSquare(backend, n, U.subarray(from * n, to * n), work)));
        // To first order, the change turns eigenvector j toward i by their coupling over their eigenvalues' difference.
        let squares = 0;
        for (let j = from; j < to; j++) {
          for (let i = 0; i < n; i++)
            if (i < from || i >= to) squares += (coupling(i, j) / (values[i] - values[j])) ** 2;
        }
        range.psdRank += to - from;
        range.angle = Math.max(range.angle, Math.sqrt(squares));
      };
      take(ranges.primal, n - r, n);
      take(ranges.dual, 0, s);
    });
    return ranges;
  });
}
