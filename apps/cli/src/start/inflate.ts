import { constants, gunzipSync, type Zlib } from "node:zlib";
import { LIMITS } from "@sdproj/io";
import { InputError } from "@sdproj/model";

/** Stands in for io's module of this name. Node's zlib needs no warming up. */
export function inflate(bytes: Uint8Array, stated: number): Uint8Array {
  const chunkSize = Math.max(stated + 1, constants.Z_DEFAULT_CHUNK);
  try {
    const inflated = gunzipSync(bytes, { chunkSize, maxOutputLength: LIMITS.bytes, info: true });
    const { buffer, engine } = inflated as unknown as { buffer: Buffer; engine: Zlib };
    // zlib ignores whatever follows the last member. Only zeros may, as padding.
    if (!bytes[engine.bytesWritten]) return buffer;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") {
      const limit = LIMITS.bytes.toLocaleString("en-US");
      throw new InputError(`the decompressed size in bytes is above the limit of ${limit}`);
    }
  }
  throw new InputError("the gzip data is damaged or cut off");
}
