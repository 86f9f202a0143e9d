import { totalmem } from "node:os";
import { type Backend, createJsBackend, withOperandChecks } from "@sdproj/linalg";
import { blasKernels, type Context, panelProduct } from "./blas.js";
import { hugePages } from "./huge-pages.js";
import { loadKoffi } from "./koffi.js";
import { lapackKernels } from "./lapack.js";
import { loadRoutines } from "./library.js";
import { spillingArena, withOverflow } from "./overflow.js";

/** The options of `createOpenBlasBackend`. */
export interface OpenBlasOptions {
  /** Threads for the large kernels, the calling one included. Default 1; at most 64 are used. */
  readonly threads?: number;
  /** The shared library's path. Default: `SDPROJ_OPENBLAS` in the environment, or else the system's. */
  readonly library?: string;
  /**
   * A backend for what OpenBLAS has no routine for, or is slow at: sparse and entrywise work, and small blocks. The
   * wasm one is the fastest. Arrays lie in its memory while they fit, and it is disposed of with this backend.
   * Default: the TypeScript backend.
   */
  readonly base?: Backend;
}

/** The limit that distributions build OpenBLAS with. */
const MAX_THREADS = 64;
/** This many multiplications take about 0.1 ms. Below it, waking a thread costs more than it saves. */
const THREADED_WORK = 2_000_000;
/** Up to this many multiplications, the base backend is faster than a foreign call. */
const SMALL_IN_TYPESCRIPT = 4 ** 3;
const SMALL_WHEN_COMPILED = 20 ** 3;

/** The backend on the system's OpenBLAS. Rejects, saying how to get the library, when there is none. */
export async function createOpenBlasBackend(options: OpenBlasOptions = {}): Promise<Backend> {
  const { threads: wanted = 1, library } = options;
  if (!Number.isInteger(wanted) || wanted < 1) {
    throw new RangeError(`threads must be a positive integer, not ${wanted}`);
  }
  const threads = Math.min(wanted, MAX_THREADS);
  const koffi = await loadKoffi();
  const routines = loadRoutines(koffi, library);
  const base = options.base ? withOverflow(options.base) : createJsBackend();
  const context: Context = {
    routines,
    base,
    smallWork: base.name === "js" ? SMALL_IN_TYPESCRIPT : SMALL_WHEN_COMPILED,
    prepare: (work) => routines.useThreads(work < THREADED_WORK ? 1 : threads),
  };
  const capacity = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const onHugePages = hugePages(koffi);
  const { sparseLdl } = base;
  return withOperandChecks({
    ...base,
    name: "openblas",
    threads,
    capacity,
    arena: () => onHugePages(spillingArena(options.base?.arena(), capacity)),
    ...blasKernels(context),
    ...lapackKernels(context),
    ...(sparseLdl && { sparseLdl: (pattern, signs) => sparseLdl(pattern, signs, panelProduct(context)) }),
  });
}
