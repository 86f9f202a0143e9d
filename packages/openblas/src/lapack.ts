import type { Backend } from "@sdproj/linalg";
import { type Context, member } from "./blas.js";
import { invertLower } from "./invert-lower.js";

const letter = (text: string): Uint8Array => Uint8Array.of(text.charCodeAt(0));
const LOWER = letter("L");
const WITH_VECTORS = letter("V");
const VALUES_ONLY = letter("N");

/** Columns in a block of reflectors. */
const PANEL = 32;
/** A square of this order, and its transpose, stay in the first cache. */
const TILE = 32;

type Kernels = Pick<Backend, "cholesky" | "choleskyInverse" | "pivotedCholesky" | "lq" | "eigen">;

export function lapackKernels({ routines, base, smallWork, prepare }: Context): Kernels {
  // Fortran takes its integers by address.
  const [order, first, second, info] = Array.from({ length: 4 }, () => new Int32Array(1));
  const workspace = reusableWorkspace();

  return {
    cholesky(n, A, count = 1) {
      if (n ** 3 <= smallWork) return base.cholesky(n, A, count);
      prepare(n ** 3 / 6);
      order[0] = n;
      for (let c = 0; c < count; c++) {
        const a = member(A, n * n, c);
        routines.dpotrf(LOWER, order, a, order, info, 1);
        if (info[0] !== 0) return false;
        // dpotrf reports success on NaN. Any entry that is not finite reaches the diagonal of its row.
        for (let i = 0; i < n; i++) if (!Number.isFinite(a[i + i * n])) return false;
      }
      return true;
    },

    choleskyInverse(n, L, count = 1) {
      if (n ** 3 <= smallWork) return base.choleskyInverse(n, L, count);
      prepare(n ** 3 / 3);
      order[0] = n;
      for (let c = 0; c < count; c++) {
        const l = member(L, n * n, c);
        // A zero pivot leaves part of L as it was, which must not pass for an inverse.
        if (!invertLower(routines, n, l, n)) l.fill(NaN, 0, n * n);
        routines.dlauum(LOWER, order, l, order, info, 1);
        transpose(l, n, n, l, true);
      }
    },

    pivotedCholesky(n, A, pivots, tolerance) {
      // dpstrf takes its first pivot whatever the tolerance, and reads a negative one as "choose for me".
      const floor = Math.max(tolerance, 0);
      let largest = -Infinity;
      for (let i = 0; i < n; i++) largest = Math.max(largest, A[i + i * n]);
      if (!(largest > floor)) return base.pivotedCholesky(n, A, pivots, floor);
      prepare(n ** 3 / 6);
      order[0] = n;
      routines.dpstrf(
        LOWER,
        order,
        A,
        order,
        pivots,
        first,
        Float64Array.of(floor),
        workspace(2 * n),
        info,
        1,
      );
      for (let i = 0; i < n; i++) pivots[i]--;
      return first[0];
    },

    // dgelqf walks along rows, against the cache. QR of a transposed copy is several times as fast.
    lq(m, n, A) {
      prepare(m * m * n);
      const work = workspace(m * n + 2 * PANEL * m);
      const [T, rest] = [work.subarray(m * n), work.subarray(m * n + PANEL * m)];
      transpose(work, m, n, A, false);
      [order[0], first[0], second[0]] = [n, m, Math.min(PANEL, m)];
      routines.dgeqrt(order, first, second, work, order, T, second, rest, info);
      for (let j = 0; j < m; j++) for (let i = 0; i < m; i++) A[i + j * m] = i < j ? 0 : work[j + i * n];
    },

    eigen(n, A, values, vectors, count = 1) {
      if (n ** 3 <= smallWork) return base.eigen(n, A, values, vectors, count);
      prepare(n ** 3 / 4);
      // dsyevd's stated minimum, and room for its blocked reductions.
      const doubles = 1 + (6 + 2 * PANEL) * (n + 4 * PANEL) + (vectors ? 2 * n * n : 0);
      const integers = 3 + 5 * n;
      if (doubles >= 2 ** 31) throw new RangeError(`eigen: order ${n} is past LAPACK's 32-bit workspace`);
      const work = workspace(doubles + integers);
      const integerWork = work.subarray(doubles);
      const job = vectors ? WITH_VECTORS : VALUES_ONLY;
      [order[0], first[0], second[0]] = [n, doubles, integers];
      for (let c = 0; c < count; c++) {
        const a = member(A, n * n, c);
        if (!isLowerFinite(n, a)) return false;
        routines.dsyevd(
          job,
          LOWER,
          order,
          a,
          order,
          member(values, n, c),
          work,
          first,
          integerWork,
          second,
          info,
          1,
          1,
        );
        if (info[0] !== 0) return false;
      }
      return true;
    },
  };
}

/** Held weakly: a loop reuses it, and an idle backend does not pin hundreds of megabytes. */
function reusableWorkspace(): (length: number) => Float64Array {
  let held: WeakRef<Float64Array> | undefined;
  return (length) => {
    let work = held?.deref();
    if (!work || work.length < length) {
      work = new Float64Array(length);
      held = new WeakRef(work);
    }
    return work;
  };
}

/** out = A' for an m x n matrix A. With `lowerOnly`, just A's lower triangle moves, so out may be A. */
function transpose(out: Float64Array, m: number, n: number, A: Float64Array, lowerOnly: boolean): void {
  for (let start = 0; start < n; start += TILE) {
    for (let i = lowerOnly ? start : 0; i < m; i++) {
      const end = Math.min(start + TILE, lowerOnly ? i : n);
      for (let j = start; j < end; j++) out[j + i * n] = A[i + j * m];
    }
  }
}

function isLowerFinite(n: number, A: Float64Array): boolean {
  for (let j = 0; j < n; j++) for (let i = j; i < n; i++) if (!Number.isFinite(A[i + j * n])) return false;
  return true;
}
