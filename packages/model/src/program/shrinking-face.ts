import { dot } from "./numbers.js";
import { psdViolation } from "./psd-violation.js";

/** A face of the cone of psd matrices, which each step of a certificate may shrink. */
export class ShrinkingFace {
  /** Unit vectors that span the range of the face's matrices. Undefined while that is the whole space. */
  private basis: Float64Array[] | undefined;

  constructor(private readonly n: number) {}

  /** The largest rank of a matrix in the face. */
  get rank(): number {
    return this.basis?.length ?? this.n;
  }

  /** How far M is from being psd on the face. */
  violation(M: ArrayLike<number>): number {
    return psdViolation(this.restrict(M), this.rank);
  }

  /** Keeps the matrices orthogonal to M, which is psd on the face. Pivots up to `zero` count as zero. */
  shrink(M: ArrayLike<number>, zero: number): void {
    const { n } = this;
    const R = Float64Array.from(this.restrict(M));
    const unit = (i: number): Float64Array => new Float64Array(n).fill(1, i, i + 1);
    const basis = this.basis ?? Array.from({ length: n }, (_, i) => unit(i));
    const r = basis.length;
    let left = basis.map((_, i) => i);
    while (left.length > 0) {
      const pivot = left.reduce((best, i) => (R[i * (r + 1)] > R[best * (r + 1)] ? i : best));
      if (R[pivot * (r + 1)] <= zero) break;
      left = left.filter((i) => i !== pivot);
      for (const i of left) {
        const share = R[i * r + pivot] / R[pivot * (r + 1)];
        if (share === 0) continue;
        for (const j of left) R[i * r + j] -= share * R[pivot * r + j];
        for (let j = 0; j < n; j++) basis[i][j] -= share * basis[pivot][j];
      }
    }
    this.basis = left.map((i) => {
      const length = Math.sqrt(dot(basis[i], basis[i]));
      return basis[i].map((value) => value / length);
    });
  }

  private restrict(M: ArrayLike<number>): ArrayLike<number> {
    const { basis, n } = this;
    if (!basis) return M;
    const full = Float64Array.from(M);
    const images = basis.map((v) => v.map((_, i) => dot(v, full.subarray(i * n, (i + 1) * n))));
    return basis.flatMap((v) => images.map((image) => dot(v, image)));
  }
}
