import { nesterovTodd } from "@sdproj/cones";
import { type BlockSpace, symmetrize } from "@sdproj/ipm";
import type { Transpose } from "@sdproj/linalg";

/** `count` neighbouring blocks of order n. A diagonal block counts as that many blocks of order 1. */
interface Batch {
  readonly n: number;
  readonly count: number;
  /** Where the batch starts in a matrix, and in a list of eigenvalues. */
  readonly offset: number;
  readonly first: number;
}

/** A block-diagonal basis B with one value per column, in which an operator acts entry by entry. */
export class Frame {
  readonly basis: Float64Array;
  readonly values: Float64Array;
  private readonly batches: Batch[] = [];
  private readonly work: Float64Array;

  constructor(private readonly space: BlockSpace) {
    this.basis = space.zeros();
    this.values = space.arena.doubles(space.order);
    this.work = space.zeros();
    let first = 0;
    for (const { kind, size, count, offset } of space.runs) {
      const shape = kind === "psd" ? { n: size, count } : { n: 1, count: size * count };
      this.batches.push({ ...shape, offset, first });
      first += size * count;
    }
  }

  /**
   * Takes B with B B' = S and B' X B = diag(values), so the values are the eigenvalues of S^1/2 X S^1/2. Leaves
   * the Cholesky factor of S in L. Returns false unless X and S are positive definite.
   */
  diagonalizePair(X: Float64Array, S: Float64Array, L: Float64Array): boolean {
    const { work, basis, values } = this;
    L.set(S);
    work.set(X);
    for (const { n, count, offset, first } of this.batches) {
      const pairs = { n, count, S: L.subarray(offset), Z: work.subarray(offset) };
      if (!nesterovTodd(this.space.backend, pairs, values.subarray(first), basis.subarray(offset)))
        return false;
    }
    this.tabulate(basis, (_, lambda, __, at) => basis[at] * Math.sqrt(lambda));
    for (let i = 0; i < values.length; i++) values[i] **= 2;
    return true;
  }

  /** Multiplies M by L ("trmm") or by its inverse ("trsm"), block by block. */
  triangular(
    kernel: "trmm" | "trsm",
    side: "left" | "right",
    trans: Transpose,
    L: Float64Array,
    M: Float64Array,
  ): void {
    for (const { n, count, offset } of this.batches) {
      this.space.backend[kernel](side, trans, n, n, L.subarray(offset), M.subarray(offset), count);
    }
  }

  /** Sets each entry (i, j) of each block from the values of columns i and j, and from its place in `out`. */
  tabulate(out: Float64Array, entry: (a: number, b: number, diagonal: boolean, at: number) => number): void {
    const { values } = this;
    let at = 0;
    for (const { n, count, first } of this.batches) {
      for (let start = first; start < first + n * count; start += n) {
        for (let j = start; j < start + n; j++) {
          for (let i = start; i < start + n; i++, at++) out[at] = entry(values[i], values[j], i === j, at);
        }
      }
    }
  }

  /** out = B diag(f(values)) B' */
  expand(out: Float64Array, f: (value: number) => number): void {
    this.tabulate(out, (value, _, diagonal) => (diagonal ? f(value) : 0));
    this.congruence(out, out, "N", "T");
  }

  /** out = B (factors o B' M B) B' */
  apply(out: Float64Array, M: Float64Array, factors: Float64Array): void {
    this.congruence(out, M, "T", "N");
    for (let i = 0; i < factors.length; i++) out[i] *= factors[i];
    this.congruence(out, out, "N", "T");
  }

  private congruence(out: Float64Array, M: Float64Array, left: Transpose, right: Transpose): void {
    const { backend } = this.space;
    for (const { n, count, offset } of this.batches) {
      const B = this.basis.subarray(offset);
      if (n === 1) {
        for (let i = 0; i < count; i++) out[offset + i] = B[i] * M[offset + i] * B[i];
        continue;
      }
      backend.gemm(left, "N", n, n, n, 1, B, M.subarray(offset), 0, this.work, count);
      backend.gemm("N", right, n, n, n, 1, this.work, B, 0, out.subarray(offset), count);
    }
    symmetrize(this.space, out);
  }
}
