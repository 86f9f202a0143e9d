import { blockLength } from "@sdproj/model";
import type { BlockRun, BlockSpace } from "./block-space.js";

/** The side of the square tiles in which a matrix meets its transpose, so that both stay in cache. */
const TILE = 16;

/** Whether a run is just numbers: a 1 x 1 block needs no backend. */
export function isScalar(run: BlockRun): boolean {
  return run.kind === "diagonal" || run.size === 1;
}

/** The part of M that a run covers. */
export function runOf(M: Float64Array, run: BlockRun): Float64Array {
  return M.subarray(run.offset, run.offset + run.count * blockLength(run));
}

/** out = A B, block by block. `out` must be neither A nor B. */
export function multiply(space: BlockSpace, out: Float64Array, A: Float64Array, B: Float64Array): void {
  for (const run of space.runs) {
    const { size: n, count, offset } = run;
    if (isScalar(run)) for (let i = offset; i < offset + n * count; i++) out[i] = A[i] * B[i];
    else space.backend.gemm("N", "N", n, n, n, 1, runOf(A, run), runOf(B, run), 0, runOf(out, run), count);
  }
}

/** M = (M + M') / 2 */
export function symmetrize(space: BlockSpace, M: Float64Array): void {
  for (const run of space.runs) {
    if (isScalar(run)) continue;
    const n = run.size;
    for (let k = 0; k < run.count; k++) symmetrizeBlock(M, run.offset + k * n * n, n);
  }
}

export function symmetrizeBlock(M: Float64Array, offset: number, n: number): void {
  for (let first = 0; first < n; first += TILE) {
    for (let i = first + 1; i < n; i++) {
      const width = Math.min(TILE, i - first);
      for (let j = 0, up = offset + i * n + first, low = offset + first * n + i; j < width; j++, low += n) {
        const mean = 0.5 * (M[up + j] + M[low]);
        M[up + j] = mean;
        M[low] = mean;
      }
    }
  }
}

/**
 * Puts A's Cholesky factors in the lower triangles of `out`, which may be A; a diagonal block gets its
 * square roots. The upper triangles keep A's entries. Returns false when A is not positive definite.
 */
export function choleskyBlocks(space: BlockSpace, out: Float64Array, A: Float64Array): boolean {
  if (out !== A) out.set(A);
  for (const run of space.runs) {
    if (isScalar(run)) {
      for (let i = run.offset; i < run.offset + run.size * run.count; i++) {
        if (!(out[i] > 0 && out[i] < Infinity)) return false;
        out[i] = Math.sqrt(out[i]);
      }
    } else if (!space.backend.cholesky(run.size, runOf(out, run), run.count)) return false;
  }
  return true;
}

/** out = (L L')^-1, for the factors that `choleskyBlocks` gives. */
export function invertFactored(space: BlockSpace, out: Float64Array, L: Float64Array): void {
  out.set(L);
  for (const run of space.runs) {
    const { size: n, count, offset } = run;
    if (isScalar(run)) for (let i = offset; i < offset + n * count; i++) out[i] = 1 / (L[i] * L[i]);
    else space.backend.choleskyInverse(n, runOf(out, run), count);
  }
}
