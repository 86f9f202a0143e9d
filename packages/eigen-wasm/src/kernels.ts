import { kernelBytes } from "./kernel-bytes.js";

/** An address in the module's memory. */
export type Pointer = number;

/** The exports of native/. Results that are booleans there come back as 0 or 1. */
// biome-ignore format: one signature a line
export interface Kernels {
  readonly __heap_base: WebAssembly.Global;
  readonly __stack_pointer: WebAssembly.Global;
  combine(n: number, alpha: number, A: Pointer, beta: number, B: Pointer, C: Pointer): void;
  dot(n: number, A: Pointer, B: Pointer): number;
  symmetrize(n: number, A: Pointer, count: number): void;
  gemm(transA: boolean, transB: boolean, m: number, n: number, k: number, alpha: number, A: Pointer, B: Pointer, beta: number, C: Pointer, count: number): void;
  syrk(trans: boolean, n: number, k: number, alpha: number, A: Pointer, beta: number, C: Pointer, count: number): void;
  triangular(solve: boolean, left: boolean, trans: boolean, m: number, n: number, L: Pointer, B: Pointer, count: number): void;
  cholesky(n: number, A: Pointer, count: number): number;
  choleskyInverse(n: number, L: Pointer, count: number): void;
  pivotedCholesky(n: number, A: Pointer, pivots: Pointer, tolerance: number, work: Pointer): number;
  lqWorkspace(m: number, n: number): number;
  lq(m: number, n: number, A: Pointer, work: Pointer): void;
  eigenWorkspace(n: number, vectors: boolean, count: number): number;
  eigen(n: number, A: Pointer, values: Pointer, vectors: boolean, count: number, work: Pointer): number;
  sparseProductWorkspace(n: number, limit: number): number;
  sparseProduct(n: number, alpha: number, A: Pointer, B: Pointer, beta: number, C: Pointer, limit: number, work: Pointer): number;
  sparseSolveWorkspace(n: number, columns: number): number;
  sparseSolve(n: number, start: Pointer, index: Pointer, value: Pointer, columns: number, B: Pointer, work: Pointer): void;
  schurWorkspace(plan: Pointer): number;
  sparseSchur(plan: Pointer, m: number, P: Pointer, Q: Pointer, M: Pointer, work: Pointer): void;
  patternHash(entries: number, index: Pointer): number;
  orderingWorkspace(n: number, entries: number): number;
  order(pattern: Pointer, pivots: Pointer, work: Pointer): void;
  analysisWorkspace(n: number, entries: number): number;
  ldlBytes(): number;
  ldlAnalyse(ldl: Pointer, sizes: Pointer, hosted: boolean, work: Pointer): void;
  ldlLayOut(ldl: Pointer, work: Pointer): void;
  factorWorkspace(ldl: Pointer, sizes: Pointer): number;
  ldlFactor(ldl: Pointer, sizes: Pointer, shift: Pointer, epsilon: number, delta: number, hostWork: number, work: Pointer): number;
  ldlSolve(ldl: Pointer, sizes: Pointer, x: Pointer, b: Pointer, work: Pointer): void;
  ldlResidual(ldl: Pointer, out: Pointer, b: Pointer, x: Pointer): number;
  ldlDiagonal(ldl: Pointer): void;
  clear(start: Pointer, bytes: number): void;
  useThreads(count: number, callerMaySleep: boolean): void;
  stopThreads(): void;
}

export const PAGE_BYTES = 2 ** 16;
/** Each thread's stack holds the packed blocks of a product, about 2 MB, and little else. */
export const STACK_BYTES = 3 * 2 ** 20;

/** All that 32 bits address, but for a page, so that the end of an array never wraps to zero. */
const MOST_PAGES = 2 ** 16 - 1;
/** A memory that cannot grow is reserved whole, so ask for less: 1 GiB. */
const MOST_FIXED_PAGES = 2 ** 14;
/** 16 MiB. */
const LEAST_PAGES = 2 ** 8;

export interface Instance {
  readonly module: WebAssembly.Module;
  readonly kernels: Kernels;
  /** What the kernels call when they hand a product out: `host_product` in native/ldl-update.cpp. */
  readonly host: { product?: (...operands: number[]) => void };
  readonly memory: WebAssembly.Memory;
  readonly shared: boolean;
  /** The size that the memory can reach. */
  readonly maxBytes: number;
}

const modules = new Map<boolean, WebAssembly.Module>();

/** A fresh instance with its own memory. Its stack pointer is still to be set. */
export async function instantiate(): Promise<Instance> {
  const { memory, shared, pages } = reserveMemory();
  const module = modules.get(shared) ?? (await WebAssembly.compile(await binary(shared)));
  modules.set(shared, module);
  const host: Instance["host"] = {};
  const product = (...operands: number[]): void => host.product?.(...operands);
  const { exports } = await WebAssembly.instantiate(module, { env: { memory, product } });
  return {
    module,
    kernels: exports as unknown as Kernels,
    host,
    memory,
    shared,
    maxBytes: pages * PAGE_BYTES,
  };
}

/**
 * Growing an ordinary memory detaches every array on it, so the memory is shared even for one thread. Where
 * that is refused, it is an ordinary one that never grows. Phones grant less, so each kind is tried smaller.
 */
function reserveMemory(): { memory: WebAssembly.Memory; shared: boolean; pages: number } {
  let cause: unknown;
  for (const shared of [true, false]) {
    for (
      let pages = shared ? MOST_PAGES : MOST_FIXED_PAGES;
      pages >= LEAST_PAGES;
      pages = Math.ceil(pages / 2)
    ) {
      try {
        const memory = new WebAssembly.Memory({
          initial: shared ? LEAST_PAGES : pages,
          maximum: pages,
          shared,
        });
        // An engine that does not know the option ignores it.
        if (shared && memory.buffer instanceof ArrayBuffer) break;
        return { memory, shared, pages };
      } catch (error) {
        cause = error;
      }
    }
  }
  throw new RangeError("The wasm backend could not reserve any memory. The js backend needs none.", {
    cause,
  });
}

/** The module's import of env.memory, of kind 2. The byte after it says whether the memory is shared. */
const MEMORY_IMPORT = "\x03env\x06memory\x02";
const SHARED_FLAG = 2;

async function binary(shared: boolean): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = await kernelBytes();
  if (shared) return bytes;
  // Each byte is one character in this encoding.
  const text = new TextDecoder("latin1").decode(bytes);
  bytes[text.indexOf(MEMORY_IMPORT) + MEMORY_IMPORT.length] &= ~SHARED_FLAG;
  return bytes;
}
