import { createWasmBackend } from "@sdproj/eigen-wasm";
import type { Backend } from "@sdproj/linalg";
import * as openblas from "@sdproj/openblas";

export type { OpenBlasOptions } from "@sdproj/openblas";

/** The system's OpenBLAS. Unless `base` says otherwise, WebAssembly does the work that BLAS has no kernel for. */
export async function createOpenBlasBackend(options: openblas.OpenBlasOptions = {}): Promise<Backend> {
  const { base = await createWasmBackend({ threads: options.threads }) } = options;
  return openblas.createOpenBlasBackend({ ...options, base });
}
