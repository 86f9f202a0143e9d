import { createWasmBackend } from "@sdproj/eigen-wasm";
import { type Backend, createJsBackend } from "@sdproj/linalg";
import { InputError } from "@sdproj/model";
import { createOpenBlasBackend } from "@sdproj/openblas";
import type { Settings } from "./flags.js";
import { openBlasPackage } from "./start/openblas-package.js";

export async function loadBackend({ backend = "wasm", threads = 1 }: Settings): Promise<Backend> {
  if (backend === "js") return createJsBackend();
  const wasm = await createWasmBackend({ threads });
  if (backend === "wasm") return wasm;
  try {
    openBlasPackage();
  } catch {
    throw new InputError("--backend openblas needs the optional package @sdproj/openblas; install it");
  }
  return createOpenBlasBackend({ threads, base: wasm }).catch((error: Error) => {
    throw new InputError(error.message);
  });
}
