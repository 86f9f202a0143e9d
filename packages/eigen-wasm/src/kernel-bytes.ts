import { KERNELS_BASE64 } from "./kernels-base64.js";

interface NodeGlobals {
  process?: { getBuiltinModule?(name: string): { inflateSync(bytes: Uint8Array): Uint8Array<ArrayBuffer> } };
  Buffer: { from(text: string, encoding: "base64"): Uint8Array };
}

/** The contents of kernels.wasm. Node's own decoders save milliseconds of every start. */
export async function kernelBytes(): Promise<Uint8Array<ArrayBuffer>> {
  const { process, Buffer } = globalThis as unknown as NodeGlobals;
  const zlib = process?.getBuiltinModule?.("node:zlib");
  if (zlib) return zlib.inflateSync(Buffer.from(KERNELS_BASE64, "base64"));
  const deflated = new Blob([Uint8Array.from(atob(KERNELS_BASE64), (letter) => letter.charCodeAt(0))]);
  const stream = deflated.stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}
