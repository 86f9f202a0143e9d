import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Stands in for eigen-wasm's module of this name. Reading a file is quicker than inflating a string. */
export async function kernelBytes(): Promise<Uint8Array> {
  return readFileSync(join(dirname(__filename), "kernels.wasm"));
}
