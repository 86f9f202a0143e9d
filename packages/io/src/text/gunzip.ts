import { InputError } from "@sdproj/model";
import { LIMITS } from "../limits.js";
import { inflate } from "./inflate.js";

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
  return inflate(bytes, stated);
}
