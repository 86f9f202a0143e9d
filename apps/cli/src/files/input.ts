import { createReadStream, readFileSync } from "node:fs";
import { LIMITS, type ReadOptions } from "@sdproj/io";
import { InputError } from "@sdproj/model";
import { printableName } from "../display/text.js";
import type { Settings } from "../flags.js";
import { fileError } from "./file-error.js";
import { statOf } from "./stat.js";

type Parse<T> = (bytes: Uint8Array, options: ReadOptions) => T | Promise<T>;

/** Parses a file, if one is named, or standard input for "-". Errors and warnings get the file's name. */
export interface ReadFile {
  <T>(path: string, parse: Parse<T>): Promise<T>;
  <T>(path: string | undefined, parse: Parse<T>): Promise<T | undefined>;
}

export function fileReader(
  { relax, encoding }: Settings,
  warn: (message: string) => void,
  bytesOf = readBytes,
): ReadFile {
  return async <T>(path: string | undefined, parse: Parse<T>) => {
    if (path === undefined) return undefined;
    const name = displayName(path);
    const bytes = await bytesOf(path).catch((error) => Promise.reject(fileError(name, "read", error)));
    const onWarning = (message: string): void => warn(`${name}: ${message}`);
    return naming(path, async () => parse(bytes, { relax, encoding, onWarning }));
  };
}

/** Puts the file's name before any fault that the work finds in it. */
export async function naming<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${displayName(path)}: ${error.message}`) : error;
  }
}

export function displayName(path: string): string {
  return path === "-" ? "standard input" : printableName(path);
}

export function checkOneStandardInput(...paths: (string | undefined)[]): void {
  if (paths.filter((path) => path === "-").length > 1) {
    throw new InputError("only one of the files can be -, the standard input");
  }
}

export async function readBytes(path: string): Promise<Uint8Array> {
  const stats = path === "-" ? undefined : statOf(path);
  if (stats?.isFile()) {
    checkSize(Number(stats.size));
    return readFileSync(path);
  }
  // A pipe or a device tells no size, and may have no end.
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
    size += chunk.length;
    checkSize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function checkSize(size: number): void {
  if (size > LIMITS.bytes)
    throw new Error(`it is above the limit of ${LIMITS.bytes.toLocaleString("en-US")} bytes`);
}
