import { type BlockSpace, combine, type Iterate, norm, withArena } from "@sdproj/ipm";
import type { BlockMatrix } from "@sdproj/model";
import type { Side } from "../aim.js";
import type { Station } from "../follow/follow.js";

/** The range of X, or of S, at the path's end. */
export interface Range {
  /** A psd matrix with this range, and nonzero eigenvalues of like size. */
  readonly span: BlockMatrix;
  /** How far the range has turned since the station before. */
  angle: number;
  /** The part of its dimension that lies in psd blocks. */
  psdRank: number;
}

/**
 * Both ranges from one eigendecomposition of X/|X| - S/|S| in each block. That makes them exactly orthogonal,
 * and a small eigenvalue on one side does no harm unless the other side has one too.
 */
export function readRanges(
  space: BlockSpace,
  { limit, change }: Pick<Station, "limit" | "change">,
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
      backend.gemm("N", "N", n, n, n, 1, E, U, 0, work);
      backend.gemm("T", "N", n, n, n, 1, U, work, 0, E);

      const take = (range: Range, from: number, to: number): void => {
        const basis = U.subarray(from * n);
        backend.gemm("N", "T", n, n, to - from, 1, basis, basis, 0, work);
        range.span.push(new Float64Array(work.subarray(0, n * n)));
        // To first order, the change turns eigenvector j toward i by E[i, j] over their eigenvalues' difference.
        let squares = 0;
        for (let j = from; j < to; j++) {
          for (let i = 0; i < n; i++)
            if (i < from || i >= to) squares += (E[i + j * n] / (values[i] - values[j])) ** 2;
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
