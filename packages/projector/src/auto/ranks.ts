import { type BlockSpace, choleskyBlocks, withArena } from "@sdproj/ipm";

/** Which directions of a matrix keep their size as mu falls to zero. */
export interface Ranks {
  /** One flag for each index of the cone. A psd block of rank r has its last r set. */
  readonly kept: Uint8Array;
  /** How far any direction is from either staying or vanishing: 0 at best, and 1/2 for one that is halfway. */
  readonly indicatorError: number;
}

/**
 * Tapia's indicator. With now = L L', the eigenvalues of L^-1 limit L^-T tend to 0 off the limit's range and
 * to 1 or more on it, however the problem is scaled.
 */
export function readRanks(space: BlockSpace, now: Float64Array, limit: Float64Array): Ranks {
  const { backend } = space;
  return withArena(backend, (arena) => {
    const [L, G, values] = [
      arena.doubles(space.length),
      arena.doubles(space.length),
      arena.doubles(space.order),
    ];
    let finite = choleskyBlocks(space, L, now);
    G.set(limit);
    let first = 0;
    for (const { kind, size: n, offset, count } of space.runs) {
      const [factor, g] = [L.subarray(offset), G.subarray(offset)];
      if (kind === "diagonal") for (let i = 0; i < n * count; i++) values[first + i] = g[i] / now[offset + i];
      else if (finite) {
        backend.trsm("left", "N", n, n, factor, g, count);
        backend.trsm("right", "T", n, n, factor, g, count);
        finite = backend.eigen(n, g, values.subarray(first), false, count);
      }
      first += n * count;
    }
    const indicatorError = values.reduce((most, g) => Math.max(most, g > 0.5 ? 1 - g : Math.abs(g)), 0);
    return {
      kept: Uint8Array.from(values, (g) => Number(g > 0.5)),
      indicatorError: finite ? indicatorError : Number.POSITIVE_INFINITY,
    };
  });
}
