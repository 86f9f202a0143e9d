import type { ConstraintEntries } from "@sdproj/model";
import type { BlockSpace } from "./block-space.js";

/** A term is of rank one when each entry matches the outer product to a few roundings. */
export const RANK_ONE_TOLERANCE = 8 * Number.EPSILON;

/** One constraint's part in one block, where that is weight u u'. */
export interface RankOneTerm {
  readonly constraint: number;
  readonly weight: number;
  readonly u: Float64Array;
}

/** The term that these entries of A make in a block of order n, if it is of rank one. */
export function asRankOne(A: ConstraintEntries, entries: Int32Array, n: number): RankOneTerm | undefined {
  const { row, col, value } = A;
  const first = row[entries[0]];
  const u = new Float64Array(n);
  let support = 0;
  for (let at = 0; at < entries.length; at++) {
    const e = entries[at];
    if (row[e] !== first && col[e] !== first) continue;
    u[row[e] + col[e] - first] = value[e];
    support++;
  }
  const weight = u[first];
  if (2 * entries.length !== support * (support + 1)) return undefined;
  for (let i = 0; i < n; i++) u[i] /= weight;
  for (let at = 0; at < entries.length; at++) {
    const e = entries[at];
    const miss = Math.abs(weight * u[row[e]] * u[col[e]] - value[e]);
    if (!(miss <= RANK_ONE_TOLERANCE * Math.abs(value[e]))) return undefined;
  }
  return { constraint: A.constraint[entries[0]], weight, u };
}

/**
 * The dense terms of rank one in a block, held as the columns of U. Kept out of the sparse layout, a row of
 * ones costs products with a vector, and leaves the other rows' combinations sparse.
 */
export class RankOneTerms {
  readonly n: number;
  readonly offset: number;
  readonly constraints: number[];
  /** After `schur`, P U and Q U. */
  readonly left: Float64Array;
  readonly right: Float64Array;
  readonly weights: number[];
  private readonly U: Float64Array;
  private readonly grams: Float64Array;

  constructor(
    private readonly space: BlockSpace,
    block: number,
    terms: RankOneTerm[],
  ) {
    const { arena } = space;
    const n = space.blocks[block].size;
    this.n = n;
    this.offset = space.offsets[block];
    this.constraints = terms.map(({ constraint }) => constraint);
    this.weights = terms.map(({ weight }) => weight);
    [this.U, this.left, this.right] = [0, 1, 2].map(() => arena.doubles(n * terms.length));
    this.grams = arena.doubles(2 * terms.length ** 2);
    for (const [j, { u }] of terms.entries()) this.U.set(u, j * n);
  }

  /** out += A(X), or A(P X) for a symmetric P */
  apply(out: Float64Array, X: Float64Array, P?: Float64Array): void {
    const { n, right } = this;
    const left = P ? this.timesU(this.left, "N", P) : this.U;
    this.timesU(right, "N", X);
    this.constraints.forEach((k, j) => {
      out[k] += this.weights[j] * this.space.backend.dot(n, left.subarray(j * n), right.subarray(j * n));
    });
  }

  /** out += alpha A*(y), or alpha A*(y) X. The first is symmetric only to rounding. */
  addAdjoint(out: Float64Array, alpha: number, y: Float64Array, X?: Float64Array): void {
    const { n, U, left, constraints } = this;
    constraints.forEach((k, j) => {
      const factor = this.weights[j] * y[k];
      for (let i = j * n; i < (j + 1) * n; i++) left[i] = factor * U[i];
    });
    const right = X ? this.timesU(this.right, "T", X) : U;
    this.space.backend.gemm(
      "N",
      "T",
      n,
      n,
      constraints.length,
      alpha,
      left,
      right,
      1,
      out.subarray(this.offset),
    );
  }

  /** Adds <A_k, P A_l Q> for each pair of these terms to the lower triangle of the m x m matrix M. */
  schur(M: Float64Array, m: number, P: Float64Array, Q: Float64Array): void {
    const { n, U, grams, constraints, weights } = this;
    const r = constraints.length;
    this.space.backend.gemm("T", "N", r, r, n, 1, U, this.timesU(this.left, "N", P), 0, grams);
    this.space.backend.gemm(
      "T",
      "N",
      r,
      r,
      n,
      1,
      U,
      this.timesU(this.right, "N", Q),
      0,
      grams.subarray(r * r),
    );
    for (let j = 0; j < r; j++) {
      for (let i = j; i < r; i++) {
        const at = Math.max(constraints[i], constraints[j]) + m * Math.min(constraints[i], constraints[j]);
        M[at] += weights[i] * weights[j] * grams[i + j * r] * grams[r * r + i + j * r];
      }
    }
  }

  private timesU(out: Float64Array, trans: "N" | "T", M: Float64Array): Float64Array {
    const { n, U, offset, constraints } = this;
    this.space.backend.gemm(trans, "N", n, constraints.length, n, 1, M.subarray(offset), U, 0, out);
    return out;
  }
}
