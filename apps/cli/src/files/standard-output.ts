import { writeSync } from "node:fs";
import { InputError } from "@sdproj/model";
import { causeOf } from "./file-error.js";
import { statOf } from "./stat.js";

/**
 * Writes all of a short text, or throws. A reader that has seen enough, such as `head`, is no fault. This goes round
 * `process.stdout`, which overlooks a short write to a file, and takes milliseconds to set up for a pipe.
 */
export function print(text: string): void {
  const bytes = Buffer.from(text);
  let written = 0;
  try {
    // Windows' console takes UTF-16, which only the stream knows.
    if (process.platform !== "win32" || statOf(1)?.isFile()) {
      while (written < bytes.length) written += writeSync(1, bytes, written);
      return;
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EPIPE") return;
    if (code !== "EAGAIN") throw writeError(error);
  }
  void toStream(bytes.subarray(written));
}

/** Writes at the reader's pace, with signals getting through meanwhile. Returns false once the reader has gone. */
export async function writeStandardOutput(chunks: Iterable<string>): Promise<boolean> {
  const isFile = statOf(1)?.isFile();
  for (const chunk of chunks) {
    if (isFile) print(chunk);
    else {
      const error = await toStream(chunk);
      if (error?.code === "EPIPE" || error?.code === "ECONNRESET") return false;
      if (error) throw writeError(error);
    }
  }
  return true;
}

let firstError: NodeJS.ErrnoException | null | undefined;

/** Resolves to the error that broke the stream, if any has. */
function toStream(chunk: string | Uint8Array): Promise<typeof firstError> {
  const { stdout } = process;
  if (!stdout.listeners("error").includes(remember)) stdout.on("error", remember);
  return new Promise((resolve) => stdout.write(chunk, (error) => resolve(remember(error))));
}

function remember(error: typeof firstError): typeof firstError {
  firstError ??= error;
  return firstError;
}

function writeError(error: unknown): InputError {
  return new InputError(`cannot write to standard output: ${causeOf(error)}`);
}
