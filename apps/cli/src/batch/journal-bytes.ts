import { constants, gunzipSync, type Zlib } from "node:zlib";

/** What a journal holds, as UTF-8. */
export interface Recovered {
  readonly text: Buffer;
  /** Whether more can be added to the file as it stands, in the form that its name asks for. */
  readonly isSound: boolean;
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && (bytes.length === 1 || bytes[1] === 0x8b);
}

/** Reads a journal as an editor, a shell's redirection or a crash may have left it. */
export function recover(bytes: Buffer, compressed: boolean): Recovered {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) {
    return { text: Buffer.from(bytes.toString("utf16le", 2)), isSound: false };
  }
  if (!compressed) return { text: bytes, isSound: true };
  if (!isGzip(withoutNuls(bytes))) return { text: bytes, isSound: bytes.length === 0 };
  try {
    const { buffer, engine } = gunzipSync(bytes, { info: true }) as unknown as {
      buffer: Buffer;
      engine: Zlib;
    };
    return { text: buffer, isSound: engine.bytesWritten === bytes.length };
  } catch {
    // The last member was cut short. Damage before it throws again.
    return { text: gunzipSync(withoutNuls(bytes), { finishFlush: constants.Z_SYNC_FLUSH }), isSound: false };
  }
}

/** After a power cut, a file may have grown without the data that was to fill it. */
export function withoutNuls(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
}
