import { KERNELS_BASE64, STREAM_STARTS } from "./kernels-base64.js";

interface NodeGlobals {
  process?: { getBuiltinModule?(name: string): { inflateSync(bytes: Uint8Array): Uint8Array<ArrayBuffer> } };
  Buffer: { from(text: string, encoding: "base64"): Uint8Array };
}

const LOCAL_GET = 0x20;
const LOCAL_TEE = 0x22;

/** The contents of kernels.wasm. It undoes `split` in scripts/build-wasm.mjs. */
export async function kernelBytes(): Promise<Uint8Array<ArrayBuffer>> {
  const streams = await inflate();
  const bytes = new Uint8Array(streams.length);
  const next = [...STREAM_STARTS];
  for (let at = 0, stream = 0; at < bytes.length; at++) {
    const byte = streams[next[stream]++];
    bytes[at] = byte;
    stream = stream > 0 || byte < LOCAL_GET || byte > LOCAL_TEE ? 0 : byte === LOCAL_GET ? 1 : 2;
  }
  return bytes;
}

/** Node's own decoders save milliseconds of every start. */
async function inflate(): Promise<Uint8Array<ArrayBuffer>> {
  const { process, Buffer } = globalThis as unknown as NodeGlobals;
  const zlib = process?.getBuiltinModule?.("node:zlib");
  if (zlib) return zlib.inflateSync(Buffer.from(KERNELS_BASE64, "base64"));
  const deflated = new Blob([Uint8Array.from(atob(KERNELS_BASE64), (letter) => letter.charCodeAt(0))]);
  const stream = deflated.stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}
