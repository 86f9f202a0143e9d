import type { BlockSpace } from "./block-space.js";

/** The first relative shift of the diagonal to try: a few roundings, which refinement soon undoes. */
const FIRST_SHIFT = 1e-15;
/** The least shift that works leaves refinement the least to do, so it is sought closely while it is small. */
const SHIFT_GROWTH = 3;
const ROUNDING_SHIFT = 1e-13;
/** Stands on the diagonal of an empty row, so that its unknown comes out as zero. */
const EMPTY_PIVOT = 1e200;

function nextShift(shift: number): number {
  return Math.max(FIRST_SHIFT, shift * (shift < ROUNDING_SHIFT ? SHIFT_GROWTH : SHIFT_GROWTH ** 3));
}

/** The Cholesky factor of a Schur matrix, shifted just enough to exist when the matrix is singular. @deprecated */
export class SchurFactor {
  private readonly L: Float64Array;
  private shift = 0;

  constructor(
    private readonly space: BlockSpace,
    private readonly m: number,
  ) {
    this.L = space.arena.doubles(m * m);
  }

  /**
   * `assemble` writes the matrix's lower triangle, and is called again after a failure, which saves
   * keeping a copy. Returns false only when the matrix is far from semidefinite, or not finite.
   */
  factor(assemble: (M: Float64Array) => void): boolean {
    const { L, m } = this;
    // The matrices of one run get worse as it goes, so the shift that was last needed is the first guess.
    for (let shift = this.shift; shift < 1; shift = nextShift(shift)) {
      assemble(L);
      for (let at = 0; at < m * m; at += m + 1) {
        if (!Number.isFinite(L[at])) return false;
        L[at] = L[at] > 0 ? L[at] * (1 + shift) : EMPTY_PIVOT;
      }
      if (this.space.backend.cholesky(m, L)) {
        this.shift = shift > SHIFT_GROWTH ** 2 * FIRST_SHIFT ? shift / SHIFT_GROWTH : shift;
        return true;
      }
    }
    return false;
  }

  /** v = M^-1 v */
  solve(v: Float64Array): void {
    this.space.backend.trsm("left", "N", this.m, 1, this.L, v);
    this.space.backend.trsm("left", "T", this.m, 1, this.L, v);
  }
}
