import type { Backend } from "@sdproj/linalg";
import { blockLength } from "@sdproj/model";
import type { BlockRun, BlockSpace } from "./block-space.js";

/** Below this order a dense product costs less than looking for zeros. */
const SPARSE_PRODUCT_FROM = 48;
/** Skipping a factor's zeros pays while at most this share of its entries are not. */
const SPARSE_PRODUCT_FILL = 1 / 8;

/** Whether a run is just numbers: a 1 x 1 block needs no backend. */
export function isScalar(run: BlockRun): boolean {
  return run.kind === "diagonal" || run.size === 1;
}

/** The part of M that a run covers. */
export function runOf(M: Float64Array, run: BlockRun): Float64Array {
  return M.subarray(run.offset, run.offset + run.count * blockLength(run));
}

/** out = A B, block by block. `out` must be neither A nor B. @deprecated */
export function multiply(space: BlockSpace, out: Float64Array, A: Float64Array, B: Float64Array): void {
  for (const run of space.runs) {
    const { size: n, count, offset } = run;
    if (isScalar(run)) for (let i = offset; i < offset + n * count; i++) out[i] = A[i] * B[i];
    else space.backend.gemm("N", "N", n, n, n, 1, runOf(A, run), runOf(B, run), 0, runOf(out, run), count);
  }
}

/**
 * out = alpha A B + beta out, for a symmetric A that is often sparse, as S and its steps are. With beta = 0,
 * out is not read.
 * @deprecated
 */
export function multiplySparse(
  { backend, runs }: BlockSpace,
  out: Float64Array,
  alpha: number,
  A: Float64Array,
  B: Float64Array,
  beta: 0 | 1,
): void {
  for (const run of runs) {
    const { size: n, count, offset } = run;
    if (isScalar(run)) {
      for (let i = offset; i < offset + n * count; i++) out[i] = alpha * A[i] * B[i] + (beta ? out[i] : 0);
    } else if (n < SPARSE_PRODUCT_FROM) {
      backend.gemm("N", "N", n, n, n, alpha, runOf(A, run), runOf(B, run), beta, runOf(out, run), count);
    } else {
      const limit = Math.floor(SPARSE_PRODUCT_FILL * n * n);
      for (let at = offset; at < offset + count * n * n; at += n * n) {
        const [a, b, c] = [A.subarray(at), B.subarray(at), out.subarray(at)];
        if (!backend.sparseProduct(n, alpha, a, b, beta, c, limit))
          backend.gemm("N", "N", n, n, n, alpha, a, b, beta, c);
      }
    }
  }
}

/** M = (M + M') / 2 @deprecated */
export function symmetrize({ backend, runs }: BlockSpace, M: Float64Array): void {
  for (const run of runs) if (!isScalar(run)) backend.symmetrize(run.size, runOf(M, run), run.count);
}

/**
 * Puts A's Cholesky factors in the lower triangles of `out`, which may be A; a diagonal block gets its
 * square roots. The upper triangles keep A's entries. Returns false when A is not positive definite.
 * @deprecated
 */
export function choleskyBlocks(space: BlockSpace, out: Float64Array, A: Float64Array): boolean {
  if (out !== A) out.set(A);
  return space.runs.every((run) => choleskyRun(space.backend, run, runOf(out, run)));
}

/** `choleskyBlocks` in place, on the part of a matrix that one run covers. */
export function choleskyRun(backend: Backend, run: BlockRun, part: Float64Array): boolean {
  if (!isScalar(run)) return backend.cholesky(run.size, part, run.count);
  for (let i = 0; i < part.length; i++) {
    if (!(part[i] > 0 && part[i] < Infinity)) return false;
    part[i] = Math.sqrt(part[i]);
  }
  return true;
}

/** out = (L L')^-1, for the factors that `choleskyBlocks` gives. @deprecated */
export function invertFactored(space: BlockSpace, out: Float64Array, L: Float64Array): void {
  out.set(L);
  for (const run of space.runs) invertRun(space.backend, run, runOf(out, run));
}

/** `invertFactored` in place, on the part of a matrix that one run covers. */
export function invertRun(backend: Backend, run: BlockRun, part: Float64Array): void {
  if (isScalar(run)) for (let i = 0; i < part.length; i++) part[i] = 1 / (part[i] * part[i]);
  else backend.choleskyInverse(run.size, part, run.count);
}
