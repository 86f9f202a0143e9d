import type { Backend } from "@sdproj/linalg";
import type { Kernels } from "./kernels.js";
import type { Operands } from "./operands.js";
import type { SparseKernels } from "./sparse-kernels.js";

type DenseKernels = Omit<
  Backend,
  "name" | "threads" | "capacity" | "arena" | "dispose" | keyof SparseKernels
>;

export function denseKernels(kernels: Kernels, operands: Operands): DenseKernels {
  const triangular =
    (solve: boolean): Backend["trsm"] =>
    (side, trans, m, n, L, B, count = 1) =>
      operands.call(() => {
        const l = operands.input(L, (side === "left" ? m * m : n * n) * count);
        const b = operands.output(B, m * n * count);
        kernels.triangular(solve, side === "left", trans === "T", m, n, l, b, count);
      });

  return {
    combine: (n, alpha, A, beta, B, C) =>
      operands.call(() =>
        kernels.combine(n, alpha, operands.input(A, n), beta, operands.input(B, n), operands.output(C, n)),
      ),
    dot: (n, A, B) => operands.call(() => kernels.dot(n, operands.input(A, n), operands.input(B, n))),
    symmetrize: (n, A, count = 1) =>
      operands.call(() => kernels.symmetrize(n, operands.output(A, n * n * count), count)),
    gemm: (transA, transB, m, n, k, alpha, A, B, beta, C, count = 1) =>
      operands.call(() => {
        const a = operands.input(A, m * k * count);
        const b = operands.input(B, k * n * count);
        const c = operands.output(C, m * n * count);
        kernels.gemm(transA === "T", transB === "T", m, n, k, alpha, a, b, beta, c, count);
      }),
    syrk: (trans, n, k, alpha, A, beta, C, count = 1) =>
      operands.call(() => {
        const a = operands.input(A, n * k * count);
        kernels.syrk(trans === "T", n, k, alpha, a, beta, operands.output(C, n * n * count), count);
      }),
    trsm: triangular(true),
    trmm: triangular(false),
    cholesky: (n, A, count = 1) =>
      operands.call(() => kernels.cholesky(n, operands.output(A, n * n * count), count) === 1),
    choleskyInverse: (n, L, count = 1) =>
      operands.call(() => kernels.choleskyInverse(n, operands.output(L, n * n * count), count)),
    pivotedCholesky: (n, A, pivots, tolerance) =>
      operands.call(() => {
        const a = operands.output(A, n * n);
        return kernels.pivotedCholesky(n, a, operands.output(pivots, n), tolerance, operands.workspace(n));
      }),
    lq: (m, n, A) =>
      operands.call(() =>
        kernels.lq(m, n, operands.output(A, m * n), operands.workspace(kernels.lqWorkspace(m, n))),
      ),
    eigen: (n, A, values, vectors, count = 1) =>
      operands.call(() => {
        const a = operands.output(A, n * n * count);
        const work = operands.workspace(kernels.eigenWorkspace(n, vectors, count));
        return kernels.eigen(n, a, operands.output(values, n * count), vectors, count, work) === 1;
      }),
  };
}
