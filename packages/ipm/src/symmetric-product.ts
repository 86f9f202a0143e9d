import { isScalar, runOf } from "./block-operations.js";
import type { BlockSpace } from "./block-space.js";
import { DENSE_ADVANTAGE } from "./term-factors.js";

/** Below this order a dense product costs less than looking for zeros. */
const SPARSE_FROM = 64;

/** Products whose left factor is symmetric and often sparse, as S and its steps are. */
export class SymmetricProduct {
  private readonly start: Int32Array;
  private readonly index: Int32Array;
  private readonly value: Float64Array;

  constructor(private readonly space: BlockSpace) {
    const n = space.runs.reduce((most, run) => (isScalar(run) ? most : Math.max(most, run.size)), 0);
    const room = Math.ceil((n * n) / DENSE_ADVANTAGE) + n;
    this.start = space.arena.integers(n + 1);
    this.index = space.arena.integers(room);
    this.value = space.arena.doubles(room);
  }

  /** out += alpha A B, for a symmetric A. */
  add(out: Float64Array, alpha: number, A: Float64Array, B: Float64Array): void {
    const { backend } = this.space;
    for (const run of this.space.runs) {
      const { size: n, count, offset } = run;
      if (isScalar(run)) for (let i = offset; i < offset + n * count; i++) out[i] += alpha * A[i] * B[i];
      else if (n < SPARSE_FROM) {
        backend.gemm("N", "N", n, n, n, alpha, runOf(A, run), runOf(B, run), 1, runOf(out, run), count);
      } else {
        for (let at = offset; at < offset + count * n * n; at += n * n) {
          const [a, b, c] = [A, B, out].map((M) => M.subarray(at, at + n * n));
          if (this.compress(alpha, a, n)) addSparseProduct(c, this.start, this.index, this.value, b, n);
          else backend.gemm("N", "N", n, n, n, alpha, a, b, 1, c);
        }
      }
    }
  }

  /** Lists the nonzeros of alpha A by column. Gives up once there are too many to pay. */
  private compress(alpha: number, A: Float64Array, n: number): boolean {
    const { start, index, value } = this;
    let count = 0;
    for (let j = 0; j < n; j++) {
      for (let i = 0, at = j * n; i < n; i++, at++) {
        if (A[at] !== 0) {
          index[count] = i;
          value[count++] = alpha * A[at];
        }
      }
      start[j + 1] = count;
      if (count * DENSE_ADVANTAGE > n * n) return false;
    }
    return true;
  }
}

/** C += A B for A in compressed rows. Four columns at a time share each look at A. */
function addSparseProduct(
  C: Float64Array,
  start: Int32Array,
  index: Int32Array,
  value: Float64Array,
  B: Float64Array,
  n: number,
): void {
  let at = 0;
  for (; at + 4 * n <= n * n; at += 4 * n) {
    for (let i = 0, e = 0; i < n; i++) {
      let [s0, s1, s2, s3] = [0, 0, 0, 0];
      for (const end = start[i + 1]; e < end; e++) {
        const a = value[e];
        const k = at + index[e];
        s0 += a * B[k];
        s1 += a * B[k + n];
        s2 += a * B[k + 2 * n];
        s3 += a * B[k + 3 * n];
      }
      C[at + i] += s0;
      C[at + i + n] += s1;
      C[at + i + 2 * n] += s2;
      C[at + i + 3 * n] += s3;
    }
  }
  for (; at < n * n; at += n) {
    for (let i = 0, e = 0; i < n; i++) {
      let sum = 0;
      for (const end = start[i + 1]; e < end; e++) sum += value[e] * B[at + index[e]];
      C[at + i] += sum;
    }
  }
}
