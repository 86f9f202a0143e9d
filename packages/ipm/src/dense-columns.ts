import type { BlockSpace } from "./block-space.js";

/** The entries of diagonal blocks that most constraints use, held as the columns of a dense matrix. */
export class DenseColumns {
  /** One row per constraint, for the caller to fill. */
  readonly matrix: Float64Array;
  readonly cost: number;
  private readonly scaled: Float64Array;
  private readonly values: Float64Array;

  /** `offsets` has each column's place in a block matrix. */
  constructor(
    private readonly space: BlockSpace,
    private readonly m: number,
    private readonly offsets: readonly number[],
  ) {
    this.matrix = space.arena.doubles(m * offsets.length);
    this.cost = m * m * offsets.length;
    this.scaled = space.arena.doubles(m * offsets.length);
    this.values = space.arena.doubles(offsets.length);
  }

  /** out += A(X), or A(P X) */
  apply(out: Float64Array, X: Float64Array, P?: Float64Array): void {
    const { m, offsets, values } = this;
    for (let j = 0; j < offsets.length; j++) values[j] = X[offsets[j]] * (P ? P[offsets[j]] : 1);
    this.space.backend.gemm("N", "N", m, 1, offsets.length, 1, this.matrix, values, 1, out);
  }

  /** Sets these entries of out to those of A*(y). */
  adjoint(out: Float64Array, y: Float64Array): void {
    const { m, offsets, values } = this;
    this.space.backend.gemm("T", "N", offsets.length, 1, m, 1, this.matrix, y, 0, values);
    for (let j = 0; j < offsets.length; j++) out[offsets[j]] = values[j];
  }

  /** Adds their share to the lower triangle of the Schur matrix, as a difference of two sums of squares. */
  schur(M: Float64Array, P: Float64Array, Q: Float64Array): void {
    const { m, offsets, matrix, scaled } = this;
    for (const sign of [1, -1]) {
      let count = 0;
      for (let j = 0; j < offsets.length; j++) {
        const weight = sign * P[offsets[j]] * Q[offsets[j]];
        if (weight <= 0) continue;
        const root = Math.sqrt(weight);
        for (let k = 0; k < m; k++) scaled[count * m + k] = root * matrix[j * m + k];
        count++;
      }
      if (count > 0) this.space.backend.syrk("N", m, count, sign, scaled, 1, M);
    }
  }
}
