import type { Backend } from "@sdproj/linalg";
import { InputError } from "@sdproj/model";
import type { Settings } from "./flags.js";

export async function loadBackend({ backend = "wasm", threads = 1 }: Settings): Promise<Backend> {
  if (backend === "js") return (await import("@sdproj/linalg")).createJsBackend();
  const wasm = await (await import("@sdproj/eigen-wasm")).createWasmBackend({ threads });
  if (backend === "wasm") return wasm;
  const { createOpenBlasBackend } = await import("@sdproj/openblas").catch(() => {
    throw new InputError("--backend openblas needs the optional package @sdproj/openblas; install it");
  });
  return createOpenBlasBackend({ threads, base: wasm }).catch((error: Error) => {
    throw new InputError(error.message);
  });
}
