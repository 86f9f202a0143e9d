import type { Backend } from "@sdproj/linalg";
import { InputError } from "@sdproj/model";
import type { Settings } from "./flags.js";

export async function loadBackend({ backend = "wasm", threads = 1 }: Settings): Promise<Backend> {
  if (backend === "wasm") return (await import("@sdproj/eigen-wasm")).createWasmBackend({ threads });
  if (backend === "js") return (await import("@sdproj/linalg")).createJsBackend();
  const { createOpenBlasBackend } = await import("@sdproj/openblas").catch(() => {
    throw new InputError("--backend openblas needs the optional package @sdproj/openblas; install it");
  });
  return createOpenBlasBackend({ threads }).catch((error: Error) => {
    throw new InputError(error.message);
  });
}
