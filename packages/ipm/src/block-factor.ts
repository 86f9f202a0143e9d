import { choleskyRun, invertRun, isScalar, runOf } from "./block-operations.js";
import type { BlockRun, BlockSpace } from "./block-space.js";
import { SparseCholesky } from "./sparse-cholesky.js";

/** Below this order, dense kernels finish before a sparse factor has paid for its analysis. */
const SPARSE_FROM = 128;
/** A sparse factor is used while it has at most this share of the block's n^2 entries. */
const SPARSE_FILL = 0.07;

/** A run of blocks with dense factors, or one block that may have a sparse one. */
export interface FactorPart {
  readonly run: BlockRun;
  /** Present when the matrix last factored had the pattern. */
  sparse?: SparseCholesky;
  readonly analysis?: SparseCholesky;
}

/** The Cholesky factors of a block matrix. @deprecated */
export class BlockFactor {
  /** The dense factors, as `choleskyBlocks` leaves them. */
  readonly L: Float64Array;
  readonly parts: FactorPart[];

  /** `pattern` is nonzero wherever the matrices usually are. Large blocks in which that is rare get sparse factors. */
  constructor(
    private readonly space: BlockSpace,
    pattern?: Float64Array,
  ) {
    this.L = space.zeros();
    this.parts = space.runs.flatMap((run): FactorPart[] => {
      const n = run.size;
      if (!pattern || isScalar(run) || n < SPARSE_FROM) return [{ run }];
      return Array.from({ length: run.count }, (_, k) => {
        const block = { ...run, offset: run.offset + k * n * n, count: 1 };
        const limit = Math.floor(SPARSE_FILL * n * n);
        return { run: block, analysis: SparseCholesky.analyse(n, runOf(pattern, block), limit, space.arena) };
      });
    });
  }

  /** Returns false when M is not positive definite. */
  factor(M: Float64Array): boolean {
    for (const part of this.parts) {
      part.sparse = part.analysis?.covers(runOf(M, part.run)) ? part.analysis : undefined;
    }
    return this.factorAlong(M, 0, M);
  }

  /** Factors M + t D, which must keep to the pattern if the matrix last given to `factor` did. */
  factorAlong(M: Float64Array, t: number, D: Float64Array): boolean {
    const { backend } = this.space;
    return this.parts.every(({ run, sparse }) => {
      const L = runOf(this.L, run);
      if (sparse) return sparse.decompose(runOf(M, run), t, runOf(D, run), L);
      backend.combine(L.length, 1, runOf(M, run), t, runOf(D, run), L);
      return choleskyRun(backend, run, L);
    });
  }

  /** out = the inverse of the factored matrix */
  invert(out: Float64Array): void {
    const { backend } = this.space;
    for (const { run, sparse } of this.parts) {
      const inverse = runOf(out, run);
      const n = run.size;
      if (sparse) {
        inverse.fill(0);
        for (let i = 0; i < n; i++) inverse[i * (n + 1)] = 1;
        backend.sparseSolve(n, sparse.factor, n, inverse);
        backend.symmetrize(n, inverse);
      } else {
        inverse.set(runOf(this.L, run));
        invertRun(backend, run, inverse);
      }
    }
  }

  /** out = alpha inverse T + beta out, with the result of `invert`. T is spoilt. With beta = 0, out is not read. */
  solve(out: Float64Array, alpha: number, inverse: Float64Array, T: Float64Array, beta: number): void {
    const { backend } = this.space;
    for (const { run, sparse } of this.parts) {
      const n = run.size;
      const [target, P, source] = [runOf(out, run), runOf(inverse, run), runOf(T, run)];
      if (sparse) backend.sparseSolve(n, sparse.factor, n, source);
      else if (isScalar(run)) for (let i = 0; i < source.length; i++) source[i] *= P[i];
      else {
        backend.gemm("N", "N", n, n, n, alpha, P, source, beta, target, run.count);
        continue;
      }
      backend.combine(target.length, alpha, source, beta, beta === 0 ? source : target, target);
    }
  }
}
