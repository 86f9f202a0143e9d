import type { Backend, PanelProduct, Transpose } from "@sdproj/linalg";
import type { Routines } from "./library.js";

// CBLAS's enumerations.
export const COLUMN_MAJOR = 102;
export const LOWER = 122;
export const NON_UNIT = 131;
export const SIDE = { left: 141, right: 142 };
export const code = (trans: Transpose): number => (trans === "N" ? 111 : 112);

/** What the kernels of one backend share. */
export interface Context {
  readonly routines: Routines;
  /** Takes the blocks of up to `smallWork` multiplications, which are not worth a foreign call each. */
  readonly base: Backend;
  readonly smallWork: number;
  /** Sets the thread count that suits a call of this many multiplications. */
  prepare(work: number): void;
}

/** Operand `index` of a batch. */
export function member(array: Float64Array, length: number, index: number): Float64Array {
  return index === 0 ? array : array.subarray(index * length);
}

export function panelProduct({ routines, prepare }: Context): PanelProduct {
  return (m, n, k, A, lda, B, ldb, beta, C, ldc) => {
    prepare(m * n * k);
    routines.dgemm(COLUMN_MAJOR, code("N"), code("T"), m, n, k, -1, A, lda, B, ldb, beta, C, ldc);
  };
}

export function blasKernels({
  routines,
  base,
  smallWork,
  prepare,
}: Context): Pick<Backend, "gemm" | "syrk" | "trsm" | "trmm"> {
  const triangular =
    (small: Backend["trsm"], onMatrix: Routines["dtrsm"], onVector: Routines["dtrsv"]): Backend["trsm"] =>
    (side, trans, m, n, L, B, count = 1) => {
      const order = side === "left" ? m : n;
      if (m * n * order <= smallWork) return small(side, trans, m, n, L, B, count);
      prepare(m * n * order);
      for (let c = 0; c < count; c++) {
        const l = member(L, order * order, c);
        const b = member(B, m * n, c);
        if (side === "left" && n === 1) onVector(COLUMN_MAJOR, LOWER, code(trans), NON_UNIT, m, l, m, b, 1);
        else onMatrix(COLUMN_MAJOR, SIDE[side], LOWER, code(trans), NON_UNIT, m, n, 1, l, order, b, m);
      }
    };

  return {
    gemm(transA, transB, m, n, k, alpha, A, B, beta, C, count = 1) {
      if (m * n * k <= smallWork) return base.gemm(transA, transB, m, n, k, alpha, A, B, beta, C, count);
      prepare(m * n * k);
      const lda = transA === "N" ? m : k;
      const ldb = transB === "N" ? k : n;
      for (let c = 0; c < count; c++) {
        const a = member(A, m * k, c);
        const b = member(B, k * n, c);
        const out = member(C, m * n, c);
        if (n > 1) {
          routines.dgemm(
            COLUMN_MAJOR,
            code(transA),
            code(transB),
            m,
            n,
            k,
            alpha,
            a,
            lda,
            b,
            ldb,
            beta,
            out,
            m,
          );
          continue;
        }
        // Some releases of dgemv multiply by a zero beta, which would keep a NaN.
        if (beta === 0) out.fill(0, 0, m);
        routines.dgemv(COLUMN_MAJOR, code(transA), lda, m + k - lda, alpha, a, lda, b, 1, beta, out, 1);
      }
    },
    syrk(trans, n, k, alpha, A, beta, C, count = 1) {
      if (n * n * k <= smallWork) return base.syrk(trans, n, k, alpha, A, beta, C, count);
      prepare(n * n * k);
      const lda = trans === "N" ? n : k;
      for (let c = 0; c < count; c++) {
        const a = member(A, n * k, c);
        routines.dsyrk(COLUMN_MAJOR, LOWER, code(trans), n, k, alpha, a, lda, beta, member(C, n * n, c), n);
      }
    },
    trsm: triangular(base.trsm, routines.dtrsm, routines.dtrsv),
    trmm: triangular(base.trmm, routines.dtrmm, routines.dtrmv),
  };
}
