import { InputError } from "@sdproj/model";
// The main entry would load Node's worker threads.
import { FlateErrorCode, Gunzip } from "fflate/browser";
import { checkLimit, LIMITS } from "../limits.js";

/** Input is inflated in pieces, so that the limit is seen before much memory is taken. */
const PIECE_BYTES = 2 ** 15;
/** A member ends with the CRC-32 and the length of its contents. */
const TRAILER_BYTES = 8;

/** The contents of gzip data, whose trailer has `stated` as their length. */
export function inflate(bytes: Uint8Array, stated: number): Uint8Array {
  // The trailer counts only the last member and may lie, so the first pass may do no more than count.
  const first = new Uint8Array(stated);
  const length = inflateInto(first, bytes);
  if (length <= stated) return first.subarray(0, length);
  const whole = new Uint8Array(length);
  inflateInto(whole, bytes);
  return whole;
}

/** Keeps what fits in `out`, and returns the full length. fflate checks no trailer, so that is done here. */
function inflateInto(out: Uint8Array, bytes: Uint8Array): number {
  const damaged = new InputError("the gzip data is damaged or cut off");
  let [length, memberStart, crc] = [0, 0, 0];
  const isTrailer = (at: number): boolean =>
    at + TRAILER_BYTES <= bytes.length &&
    wordAt(bytes, at) === crc &&
    wordAt(bytes, at + 4) === length - memberStart;
  const inflater = new Gunzip((chunk) => {
    checkLimit("the decompressed size in bytes", length + chunk.length, LIMITS.bytes);
    if (length + chunk.length <= out.length) out.set(chunk, length);
    length += chunk.length;
    crc = crc32(chunk, crc);
  });
  inflater.onmember = (offset) => {
    if (!isTrailer(offset - TRAILER_BYTES)) throw damaged;
    [memberStart, crc] = [length, 0];
  };
  try {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES)
      inflater.push(bytes.subarray(at, at + PIECE_BYTES));
  } catch (error) {
    if (error instanceof InputError) throw error;
    // Zeros may follow the last member, as padding.
    if ((error as { code?: number }).code !== FlateErrorCode.InvalidHeader) throw damaged;
  }
  for (let end = bytes.length; end > TRAILER_BYTES; end--) {
    if (!bytes[end] && isTrailer(end - TRAILER_BYTES)) return length;
  }
  throw damaged;
}

function wordAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

let crcTable: Int32Array | undefined;

/** Continues a checksum over more bytes. */
function crc32(bytes: Uint8Array, before: number): number {
  crcTable ??= new Int32Array(256).map((_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  const table = crcTable;
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}
