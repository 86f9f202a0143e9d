import type { Backend } from "../backend.js";
import { withOperandChecks } from "../checked.js";
import { cholesky, choleskyInverse } from "./cholesky.js";
import { eigen } from "./eigen.js";
import { combine, dot, symmetrize } from "./entrywise.js";
import { lq } from "./householder.js";
import { pivotedCholesky } from "./pivoted-cholesky.js";
import { addProduct } from "./product.js";
import { sparseProduct } from "./sparse-product.js";
import { sparseSchur } from "./sparse-schur.js";
import { sparseSolve } from "./sparse-solve.js";
import { multiplyLower, reversed, solveLower } from "./triangular.js";
import { transposed, view } from "./view.js";

/** Portable code cannot ask how much memory there is. A problem past this would take days here anyway. */
const CAPACITY = 8 * 2 ** 30;

/** The backend in plain TypeScript. It runs anywhere and needs no set-up. */
export function createJsBackend(): Backend {
  return withOperandChecks({
    name: "js",
    threads: 1,
    capacity: CAPACITY,
    arena: () => ({
      doubles: (length) => new Float64Array(fitting(length, 8)),
      integers: (length) => new Int32Array(fitting(length, 4)),
      release() {},
    }),
    combine,
    dot,
    symmetrize(n, A, count = 1) {
      for (let c = 0; c < count; c++) symmetrize(n, A, c * n * n);
    },
    gemm(transA, transB, m, n, k, alpha, A, B, beta, C, count = 1) {
      scale(C, 0, m * n * count, beta);
      for (let c = 0; c < count; c++) {
        const left = view(A, c * m * k, m, k, transA);
        const right = view(B, c * k * n, k, n, transB);
        addProduct(m, n, k, alpha, left, right, view(C, c * m * n, m, n, "N"));
      }
    },
    syrk(trans, n, k, alpha, A, beta, C, count = 1) {
      for (let c = 0; c < count; c++) {
        for (let j = 0; j < n; j++) scale(C, (c * n + j) * n + j, (c * n + j + 1) * n, beta);
        const factor = view(A, c * n * k, n, k, trans);
        addProduct(n, n, k, alpha, factor, transposed(factor), view(C, c * n * n, n, n, "N"), true);
      }
    },
    trsm: triangularKernel(solveLower),
    trmm: triangularKernel(multiplyLower),
    cholesky(n, A, count = 1) {
      for (let c = 0; c < count; c++) if (!cholesky(n, view(A, c * n * n, n, n, "N"))) return false;
      return true;
    },
    choleskyInverse(n, L, count = 1) {
      for (let c = 0; c < count; c++) choleskyInverse(n, view(L, c * n * n, n, n, "N"));
    },
    pivotedCholesky,
    lq,
    eigen(n, A, values, vectors, count = 1) {
      const work = new Float64Array(3 * n);
      for (let c = 0; c < count; c++) {
        if (!eigen(n, A.subarray(c * n * n), values.subarray(c * n), vectors, work)) return false;
      }
      return true;
    },
    sparseProduct,
    sparseSolve,
    sparseSchur,
    dispose() {},
  });
}

function fitting(length: number, bytesEach: number): number {
  if (Number.isInteger(length) && length * bytesEach <= CAPACITY) return length;
  throw new RangeError(`The js backend cannot allocate an array of length ${length}`);
}

function scale(C: Float64Array, start: number, end: number, beta: number): void {
  if (beta === 0) C.fill(0, start, end);
  else if (beta !== 1) for (let i = start; i < end; i++) C[i] *= beta;
}

/** Turns each side and transpose into a lower triangle on the left: B op(L) is (op(L)' B')'. */
function triangularKernel(apply: typeof solveLower): Backend["trsm"] {
  return (side, trans, m, n, L, B, count = 1) => {
    const left = side === "left";
    const [order, width] = left ? [m, n] : [n, m];
    for (let c = 0; c < count; c++) {
      const triangle = view(L, c * order * order, order, order, "N");
      const operand = view(B, c * m * n, order, width, left ? "N" : "T");
      if (left === (trans === "N")) apply(order, width, triangle, operand);
      else apply(order, width, ...reversed(order, transposed(triangle), operand));
    }
  };
}
