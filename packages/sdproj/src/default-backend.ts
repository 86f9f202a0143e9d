import { createWasmBackend } from "@sdproj/eigen-wasm";
import type { Backend } from "@sdproj/linalg";

/** The option by which every solver of `sdproj` takes a backend. */
export interface BackendOption {
  /** Does the linear algebra. Default: the one that `defaultBackend` gives. */
  readonly backend?: Backend;
}

let shared: Promise<Backend> | undefined;

/** The WebAssembly backend that all calls share unless they are given another. It loads on first use. */
export function defaultBackend(): Promise<Backend> {
  shared ??= createWasmBackend().catch((error: unknown) => {
    // A failure, for want of memory say, need not be the next call's too.
    shared = undefined;
    throw error;
  });
  return shared;
}
