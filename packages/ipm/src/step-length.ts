import { isScalar } from "./block-operations.js";
import type { BlockSpace } from "./block-space.js";
import { Lanczos } from "./lanczos.js";

/** From this order on, Lanczos iterations cost less than all the eigenvalues. */
const LANCZOS_FROM = 48;

/** Finds how far a matrix can move in a direction and stay positive definite. */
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
   * The largest t, up to `limit`, with M + t D psd, where L holds M's Cholesky factors. In a large block it is an
   * estimate of relative error `accuracy`, which rarely overshoots. NaN when D is not finite.
   */
  toBoundary(M: Float64Array, L: Float64Array, D: Float64Array, limit: number, accuracy: number): number {
    // The step ends where the lowest eigenvalue of L^-1 D L^-T is -1 / t.
    let lowest = -1 / limit;
    for (const run of this.space.runs) {
      const { size: n, count, offset } = run;
      if (isScalar(run)) {
        for (let i = offset; i < offset + n * count; i++) lowest = Math.min(lowest, D[i] / M[i]);
        continue;
      }
      for (let at = offset; at < offset + count * n * n; at += n * n) {
        if (n >= LANCZOS_FROM) {
          lowest = Math.min(lowest, this.lanczos.lowest(n, L.subarray(at), D.subarray(at), lowest, accuracy));
        } else if (!this.allows(n, M, D, at, -1 / lowest)) {
          lowest = Math.min(lowest, this.lowestExactly(n, L.subarray(at), D.subarray(at, at + n * n)));
        }
      }
    }
    return -1 / lowest;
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
