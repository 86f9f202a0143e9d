import { norm } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import type { Positions } from "./entry-map.js";
import type { Preconditioner } from "./slice.js";

/** Keeps the factorization of P, whose eigenvalues lie between 0 and 1, clear of rounding. */
const SHIFT = 1e-14;

/** A set of variables with all its entries among the rows, and the row at each place of its submatrix. */
interface Clique {
  readonly members: number[];
  readonly rows: Int32Array;
  readonly W: Float64Array;
  readonly divisor: Float64Array;
}

/**
 * Inverts the Newton matrix on each fully fixed block, which is as ill-conditioned as that block is. With Omega
 * taken as d_i between a negative eigenvalue i and any positive one, J(H) = P H P - N H N, where P = U diag(d) U'
 * and N is its part from the negatives. In a basis W with W'P W = I and W'N W = diag(s), that is an entrywise
 * product with 1 - s_i s_j.
 */
export class BlockPreconditioner implements Preconditioner {
  private readonly cliques: Clique[];
  private readonly gathered: Float64Array;
  private readonly first: Float64Array;
  private readonly second: Float64Array;

  /** The blocks must be disjoint. `factor` is that of each row, as in an EntryMap. */
  constructor(
    private readonly n: number,
    blocks: number[][],
    { row, col }: Positions,
    private readonly factor: Float64Array,
    /** How many of the first eigenvectors span the kernel. */
    private readonly confined: number,
    private readonly backend: Backend,
    arena: Arena,
  ) {
    const homes = new Map<number, [clique: Clique, place: number]>();
    this.cliques = blocks.map((members) => {
      const length = members.length ** 2;
      const clique = {
        members,
        rows: new Int32Array(length),
        W: arena.doubles(length),
        divisor: new Float64Array(length),
      };
      for (const [place, member] of members.entries()) homes.set(member, [clique, place]);
      return clique;
    });
    for (const [index, i] of row.entries()) {
      const [a, b] = [homes.get(i), homes.get(col[index])];
      if (!a || a[0] !== b?.[0]) continue;
      const { rows, members } = a[0];
      rows[a[1] + b[1] * members.length] = rows[b[1] + a[1] * members.length] = index;
    }
    const largest = blocks.reduce((most, { length }) => Math.max(most, length), 0);
    [this.gathered, this.first, this.second] = [n, largest, largest].map((size) =>
      arena.doubles(size * largest),
    );
  }

  prepare(U: Float64Array, d: Float64Array, negatives: number, damping: number): void {
    const { n, confined, backend, gathered, first: L, second: s } = this;
    for (const { members, W, divisor } of this.cliques) {
      const k = members.length;
      for (let j = 0; j < n; j++) {
        // No step moves X along the kernel, so its directions get a harmless curvature of 1.
        const root = j < confined ? 1 : Math.sqrt(d[j]);
        for (let a = 0; a < k; a++) gathered[a + j * k] = root * U[members[a] + j * n];
      }
      backend.syrk("N", k, n, 1, gathered, 0, L);
      for (let a = 0; a < k; a++) L[a * (k + 1)] += SHIFT * k;
      backend.cholesky(k, L);
      const root = gathered.subarray(confined * k);
      backend.trsm("left", "N", k, negatives - confined, L, root);
      backend.syrk("N", k, negatives - confined, 1, root, 0, W);
      backend.eigen(k, W, s, true);
      backend.trsm("left", "T", k, k, L, W);
      const squares = members.map((_, a) => norm(W.subarray(a * k, (a + 1) * k)) ** 2);
      for (let b = 0; b < k; b++) {
        for (let a = 0; a < k; a++)
          divisor[a + b * k] = Math.max(0, 1 - s[a] * s[b]) + damping * squares[a] * squares[b];
      }
    }
  }

  apply(out: Float64Array, residual: Float64Array): void {
    const { backend, factor, first: H, second: work } = this;
    for (const { members, rows, W, divisor } of this.cliques) {
      const k = members.length;
      for (let at = 0; at < k * k; at++) H[at] = residual[rows[at]] / factor[rows[at]];
      backend.gemm("T", "N", k, k, k, 1, W, H, 0, work);
      backend.gemm("N", "N", k, k, k, 1, work, W, 0, H);
      for (let at = 0; at < k * k; at++) H[at] /= divisor[at];
      backend.gemm("N", "N", k, k, k, 1, W, H, 0, work);
      backend.gemm("N", "T", k, k, k, 1, work, W, 0, H);
      // A row off the diagonal stands for two places.
      for (let at = 0; at < k * k; at++) out[rows[at]] = 0;
      for (let at = 0; at < k * k; at++) out[rows[at]] += H[at] / factor[rows[at]];
    }
  }
}
