import { type Backend, createJsBackend } from "@sdproj/linalg";

export const BACKEND_NAMES = ["wasm", "openblas", "js"] as const;
export type BackendName = (typeof BACKEND_NAMES)[number];

/** Loads only the backend that is asked for, so that a missing OpenBLAS troubles nobody else. */
export async function createBackend(name: BackendName, threads = 1): Promise<Backend> {
  if (name === "js") return createJsBackend();
  const base = await (await import("@sdproj/eigen-wasm")).createWasmBackend({ threads });
  return name === "wasm" ? base : (await import("@sdproj/openblas")).createOpenBlasBackend({ threads, base });
}
