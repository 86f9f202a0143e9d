import type { BlockFactor } from "./block-factor.js";
import { isScalar } from "./block-operations.js";
import type { BlockSpace } from "./block-space.js";
import { Lanczos, type Operator } from "./lanczos.js";

/** From this order on, Lanczos iterations cost less than all the eigenvalues. */
const LANCZOS_FROM = 48;

/** Finds how far a matrix can move in a direction and stay positive definite. @deprecated */
export class StepLength {
  private readonly lanczos: Lanczos;
  private readonly work: Float64Array;
  private readonly values: Float64Array;

  constructor(private readonly space: BlockSpace) {
    const largest = space.runs.reduce((most, run) => (isScalar(run) ? most : Math.max(most, run.size)), 0);
    this.lanczos = new Lanczos(space, largest);
    this.work = space.arena.doubles(Math.min(largest, LANCZOS_FROM) ** 2);
    this.values = space.arena.doubles(LANCZOS_FROM);
  }

  /**
   * The largest t, up to `limit`, with M + t D psd, where `factor` holds M. In a large block it is an estimate
   * of relative error `accuracy`, which rarely overshoots. NaN when D is not finite.
   */
  toBoundary(M: Float64Array, factor: BlockFactor, D: Float64Array, limit: number, accuracy: number): number {
    // The step ends where the lowest eigenvalue of L^-1 D L^-T is -1 / t.
    let lowest = -1 / limit;
    for (const { run, sparse } of factor.parts) {
      const { size: n, count, offset } = run;
      if (isScalar(run)) {
        for (let i = offset; i < offset + n * count; i++) lowest = Math.min(lowest, D[i] / M[i]);
        continue;
      }
      for (let at = offset; at < offset + count * n * n; at += n * n) {
        if (n >= LANCZOS_FROM) {
          const operator =
            sparse?.scaled(D.subarray(at)) ?? this.scaled(n, factor.L.subarray(at), D.subarray(at));
          lowest = Math.min(lowest, this.lanczos.lowest(n, operator, lowest, accuracy));
        } else if (!this.allows(n, M, D, at, -1 / lowest)) {
          lowest = Math.min(lowest, this.lowestExactly(n, factor.L.subarray(at), D.subarray(at, at + n * n)));
        }
      }
    }
    return -1 / lowest;
  }

  private scaled(n: number, L: Float64Array, D: Float64Array): Operator {
    const { backend } = this.space;
    return (out, v) => {
      backend.trsm("left", "T", n, 1, L, v);
      backend.gemm("N", "N", n, 1, n, 1, D, v, 0, out);
      backend.trsm("left", "N", n, 1, L, out);
    };
  }

  /** Most small blocks allow the step that an earlier one has set, and one Cholesky factorization shows it. */
  private allows(n: number, M: Float64Array, D: Float64Array, at: number, step: number): boolean {
    const { work } = this;
    for (let i = 0; i < n * n; i++) work[i] = M[at + i] + step * D[at + i];
    return this.space.backend.cholesky(n, work);
  }

  private lowestExactly(n: number, L: Float64Array, D: Float64Array): number {
    const { work, values } = this;
    const { backend } = this.space;
    work.set(D);
    backend.trsm("left", "N", n, n, L, work);
    backend.trsm("right", "T", n, n, L, work);
    return backend.eigen(n, work, values, false) ? values[0] : Number.NaN;
  }
}
