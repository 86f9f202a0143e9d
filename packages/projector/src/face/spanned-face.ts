import { type BlockSpace, withArena } from "@sdproj/ipm";
import type { Arena } from "@sdproj/linalg";
import type { BlockMatrix } from "@sdproj/model";
import { Face, type FacePart } from "./face.js";
import { orthonormalize } from "./orthonormalize.js";

/** Relative to the largest pivot: far above rounding, and far below what presolve's scaling makes of a true one. */
const ZERO_PIVOT = 1e-10;

/** The smallest face that holds the psd matrix P, whose nonzero eigenvalues must be of like size. */
export function spannedFace(space: BlockSpace, P: BlockMatrix, arena: Arena): Face {
  const { backend } = space;
  const parts = space.blocks.map(({ kind, size: n }, block): FacePart => {
    if (kind === "diagonal") {
      const entries = Int32Array.from(P[block].keys()).filter((i) => P[block][i] > 0);
      return { block, rank: entries.length, entries };
    }
    return withArena(backend, (scratch) => {
      const [L, pivots] = [scratch.doubles(n * n), scratch.integers(n)];
      L.set(P[block]);
      let largest = 0;
      for (let i = 0; i < n; i++) largest = Math.max(largest, L[i * (n + 1)]);
      const rank = largest > 0 ? backend.pivotedCholesky(n, L, pivots, ZERO_PIVOT * largest) : 0;
      if (rank === 0 || rank === n) return { block, rank };
      const basis = arena.doubles(n * rank);
      for (let j = 0; j < rank; j++) for (let i = j; i < n; i++) basis[pivots[i] + j * n] = L[i + j * n];
      orthonormalize(backend, n, rank, basis);
      return { block, rank, basis };
    });
  });
  const present = parts.filter(({ rank }) => rank > 0);
  return new Face(space, present, arena);
}
