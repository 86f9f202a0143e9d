import { InputError } from "@sdproj/model";
import type * as pako from "pako";
// @ts-expect-error: the types cover only the main entry, which would bring the compressor along.
import inflation from "pako/lib/inflate.js";
import { checkLimit, LIMITS } from "../limits.js";

const { Inflate } = inflation as typeof pako;

/** The most that deflate can compress by. A trailer that claims more belongs to a damaged file. */
const MAX_RATIO = 1032;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function gunzip(bytes: Uint8Array): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const trailer = bytes.length >= 4 ? view.getUint32(bytes.length - 4, true) : 0;
  const stated = trailer <= MAX_RATIO * bytes.length ? trailer : 0;
  if (stated > LIMITS.bytes) {
    const limit = LIMITS.bytes.toLocaleString("en-US");
    throw new InputError(
      `the gzip data is cut off, or decompresses to more than the limit of ${limit} bytes`,
    );
  }
  // The trailer counts only the last member and may lie, so the first pass may do no more than count.
  const first = new Uint8Array(stated);
  const length = inflateInto(first, bytes);
  if (length <= stated) return first.subarray(0, length);
  const whole = new Uint8Array(length);
  inflateInto(whole, bytes);
  return whole;
}

/** Keeps what fits in `out`, and returns the full length. */
function inflateInto(out: Uint8Array, bytes: Uint8Array): number {
  let length = 0;
  let status: number | undefined;
  const inflater = new Inflate();
  inflater.onData = (data) => {
    const chunk = data as Uint8Array;
    checkLimit("the decompressed size in bytes", length + chunk.length, LIMITS.bytes);
    if (length + chunk.length <= out.length) out.set(chunk, length);
    length += chunk.length;
  };
  inflater.onEnd = (code) => {
    status = code;
  };
  inflater.push(bytes);
  if (status !== 0) throw new InputError("the gzip data is damaged or cut off");
  return length;
}
