import { type BlockSpace, choleskyBlocks, multiply, symmetrize, withArena } from "@sdproj/ipm";

/** Which directions of a matrix keep their size as mu falls to zero. */
export interface Ranks {
  /** One flag for each index of the cone. A psd block of rank r has its first r set. */
  readonly kept: Uint8Array;
  /** How far the directions are from either staying or vanishing: 0 at best, and 1/4 for one that is halfway. */
  readonly blur: number;
}

/**
 * Tapia's indicator. With now = L L', the eigenvalues of G = L^-1 limit L^-T tend to 1 on the limit's range
 * and to 0 off it, however the problem is scaled. So G is nearly a projector, and its trace is the rank.
 */
export function readRanks(space: BlockSpace, now: Float64Array, limit: Float64Array): Ranks {
  const { backend } = space;
  const kept = new Uint8Array(space.order);
  return withArena(backend, (arena) => {
    const [L, G] = [arena.doubles(space.length), arena.doubles(space.length)];
    if (!choleskyBlocks(space, L, now)) return { kept, blur: Number.POSITIVE_INFINITY };
    G.set(limit);
    for (const { kind, size: n, offset, count } of space.runs) {
      if (kind === "diagonal") for (let i = offset; i < offset + n * count; i++) G[i] /= now[i];
      else {
        backend.trsm("left", "N", n, n, L.subarray(offset), G.subarray(offset), count);
        backend.trsm("right", "T", n, n, L.subarray(offset), G.subarray(offset), count);
      }
    }
    symmetrize(space, G);
    const square = L;
    multiply(space, square, G, G);

    let [blur, first] = [0, 0];
    space.blocks.forEach(({ kind, size }, index) => {
      let [trace, defect] = [0, 0];
      for (let at = space.offsets[index], i = first; at < space.offsets[index + 1]; at++, i++) {
        const off = (square[at] - G[at]) ** 2;
        // The trace of 3 G^2 - 2 G^3, in which each eigenvalue's error is squared and so cannot add up.
        trace += G[at] * (3 * G[at] - 2 * square[at]);
        defect = kind === "psd" ? defect + off : Math.max(defect, off);
        if (kind === "diagonal" && G[at] > 0.5) kept[i] = 1;
      }
      if (kind === "psd") kept.fill(1, first, first + Math.max(0, Math.min(size, Math.round(trace) || 0)));
      blur = Math.max(blur, Math.sqrt(defect));
      first += size;
    });
    return { kept, blur };
  });
}
