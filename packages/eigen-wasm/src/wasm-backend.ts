import { type Backend, withOperandChecks } from "@sdproj/linalg";
import { Heap } from "./heap.js";
import { instantiate, type Kernels, STACK_BYTES } from "./kernels.js";
import { Operands } from "./operands.js";
import { schurKernel } from "./sparse-schur.js";
import { startThreads } from "./workers.js";

export interface WasmOptions {
  /**
   * Threads for the large kernels, the calling one included. Default 1; at most 64 are used. A browser page
   * that is not cross-origin isolated gets one. The backend's `threads` says how many there are.
   */
  readonly threads?: number;
}

/** More would spend the 4 GiB on stacks. */
const MAX_THREADS = 64;

/** The backend in WebAssembly. Each one has its own memory, of up to 4 GiB. */
export async function createWasmBackend({ threads: wanted = 1 }: WasmOptions = {}): Promise<Backend> {
  if (!Number.isInteger(wanted) || wanted < 1) {
    throw new RangeError(`threads must be a positive integer, not ${wanted}`);
  }
  const instance = await instantiate();
  const { kernels } = instance;
  const heap = new Heap(instance);
  kernels.__stack_pointer.value = heap.allocate(STACK_BYTES).end;
  const threads = startThreads(instance, heap, Math.min(wanted, MAX_THREADS));
  const operands = new Operands(heap);
  return withOperandChecks({
    name: "wasm",
    threads,
    capacity: heap.freeBytes,
    arena: () => heap.arena(),
    ...denseKernels(kernels, operands),
    sparseSchur: schurKernel(kernels, operands),
    dispose: () => kernels.stopThreads(),
  });
}

type DenseKernels = Omit<Backend, "name" | "threads" | "capacity" | "arena" | "sparseSchur" | "dispose">;

function denseKernels(kernels: Kernels, operands: Operands): DenseKernels {
  const triangular =
    (solve: boolean): Backend["trsm"] =>
    (side, trans, m, n, L, B, count = 1) =>
      operands.call(() => {
        const l = operands.input(L, (side === "left" ? m * m : n * n) * count);
        const b = operands.output(B, m * n * count);
        kernels.triangular(solve, side === "left", trans === "T", m, n, l, b, count);
      });

  return {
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
