import { totalmem } from "node:os";
import { type Backend, createJsBackend, withOperandChecks } from "@sdproj/linalg";
import { blasKernels, type Context } from "./blas.js";
import { lapackKernels } from "./lapack.js";
import { loadRoutines } from "./library.js";

export interface OpenBlasOptions {
  /** Threads for the large kernels, the calling one included. Default 1; at most 64 are used. */
  readonly threads?: number;
  /** The shared library's path. Default: `SDPROJ_OPENBLAS` in the environment, or else the system's. */
  readonly library?: string;
}

/** The limit that distributions build OpenBLAS with. */
const MAX_THREADS = 64;
/** Below this many multiplications, waking a thread costs more than it saves. */
const THREADED_WORK = 200_000;

/** The backend on the system's OpenBLAS. Rejects, saying how to get the library, when there is none. */
export async function createOpenBlasBackend(options: OpenBlasOptions = {}): Promise<Backend> {
  const { threads: wanted = 1, library } = options;
  if (!Number.isInteger(wanted) || wanted < 1) {
    throw new RangeError(`threads must be a positive integer, not ${wanted}`);
  }
  const threads = Math.min(wanted, MAX_THREADS);
  const routines = await loadRoutines(library);
  const context: Context = {
    routines,
    js: createJsBackend(),
    prepare: (work) => routines.useThreads(work < THREADED_WORK ? 1 : threads),
  };
  const capacity = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const fitting = (length: number, bytesEach: number): number => {
    if (Number.isInteger(length) && length * bytesEach <= capacity) return length;
    throw new RangeError(`The openblas backend cannot allocate an array of length ${length}`);
  };

  return withOperandChecks({
    name: "openblas",
    threads,
    capacity,
    // koffi passes any typed array by address, so plain arrays are this backend's own memory.
    arena: () => ({
      doubles: (length) => new Float64Array(fitting(length, 8)),
      integers: (length) => new Int32Array(fitting(length, 4)),
      release() {},
    }),
    ...blasKernels(context),
    ...lapackKernels(context),
    dispose() {},
  });
}
