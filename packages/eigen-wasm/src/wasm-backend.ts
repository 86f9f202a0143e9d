import { type Backend, withOperandChecks } from "@sdproj/linalg";
import { HeapArena } from "./arena.js";
import { denseKernels } from "./dense-kernels.js";
import { Heap } from "./heap.js";
import { instantiate, STACK_BYTES } from "./kernels.js";
import { linker } from "./link.js";
import { Operands } from "./operands.js";
import { sparseKernels } from "./sparse-kernels.js";
import { sparseLdlKernel } from "./sparse-ldl.js";
import { startThreads } from "./workers.js";

/** The options of `createWasmBackend`. */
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
  const threads = await startThreads(instance, heap, Math.min(wanted, MAX_THREADS));
  const operands = new Operands(heap);
  return withOperandChecks({
    name: "wasm",
    threads,
    capacity: heap.freeBytes,
    arena: () => new HeapArena(heap),
    ...denseKernels(kernels, operands),
    ...sparseKernels(kernels, operands),
    sparseLdl: sparseLdlKernel(instance, heap, operands),
    link: linker(instance, heap),
    dispose: () => kernels.stopThreads(),
  });
}
