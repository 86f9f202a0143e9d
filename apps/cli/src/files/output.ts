import { accessSync, constants, realpathSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { pipeline } from "node:stream";
import { createGzip } from "node:zlib";
import { InputError } from "@sdproj/model";
import { fileError } from "./file-error.js";
import { type Content, replaceFile } from "./replace.js";
import { writeStandardOutput } from "./standard-output.js";
import { statOf } from "./stat.js";

/** A file's content, in chunks where it may be too long for one string. */
export type Text = string | Iterable<string>;

/** Characters in a write: few enough to hold, and enough that the system call costs nothing. */
const CHUNK_LENGTH = 2 ** 16;

/** The text in chunks of a good size, however small its own are. */
export function* chunksOf(text: Text): Iterable<string> {
  let gathered = "";
  for (const chunk of typeof text === "string" ? [text] : text) {
    gathered += chunk;
    if (gathered.length < CHUNK_LENGTH) continue;
    yield gathered;
    gathered = "";
  }
  if (gathered !== "") yield gathered;
}

/** The extension that tells a file's format: "csv" for "a.CSV" and "a.csv.gz". */
export function formatExtension(path: string): string {
  return extname(path.replace(/\.gz$/i, "")).slice(1).toLowerCase();
}

export function hasGzipName(path: string): boolean {
  return /\.gz$/i.test(path);
}

export function isStandardOutput(path: string | undefined): boolean {
  return path === "-" || path === "/dev/stdout";
}

/** Refuses, before any work, outputs that cannot be written or that would replace an input or each other. */
export function checkOutputs(outputs: (string | undefined)[], inputs: (string | undefined)[]): void {
  const taken = inputs.filter((path) => path !== undefined);
  for (const path of outputs) {
    if (path === undefined) continue;
    if (path === "") throw new InputError("the name of a file to write is empty");
    const isStandard = isStandardOutput(path);
    try {
      const stats = statOf(isStandard ? 1 : path);
      if (!isStandard) checkWritable(path);
      if (stats && !stats.isFile()) continue;
      if (taken.some((other) => isSameFile(path, other))) {
        throw new Error("this run also uses that file for something else; choose another name");
      }
    } catch (error) {
      throw fileError(isStandard ? "standard output" : path, "write", error);
    }
    taken.push(isStandard ? "/dev/stdout" : path);
  }
}

function checkWritable(path: string): void {
  const stats = statOf(path);
  if (stats?.isDirectory() || /[\\/]$/.test(path)) throw new Error("it is a folder");
  if (stats) accessSync(path, constants.W_OK);
  // The dot makes this fail for a file that stands where the folder should.
  if (!stats || stats.isFile()) accessSync(`${dirname(stats ? realpathSync(path) : path)}/.`, constants.W_OK);
}

/**
 * Replaces a file in one step, so that it is never seen half-written, even if the chunks end in an error. A name
 * that ends in .gz is compressed.
 */
export async function writeOutput(path: string, text: Text): Promise<void> {
  if (isStandardOutput(path)) {
    await writeStandardOutput(chunksOf(text));
    return;
  }
  const content = hasGzipName(path) ? gzipped(text) : chunksOf(text);
  try {
    // Renaming onto a pipe or a device would replace it.
    if (statOf(path)?.isFile() === false) await (await import("node:fs/promises")).writeFile(path, content);
    else await replaceFile(path, content);
  } catch (error) {
    // Anything but a failed system call comes from the maker of the chunks.
    throw (error as NodeJS.ErrnoException).syscall ? fileError(path, "write", error) : error;
  }
}

function gzipped(text: Text): Content {
  // An error destroys the last stream, and so reaches its reader.
  return pipeline(chunksOf(text), createGzip(), () => {});
}

/** Whether writing to `output` would change `input`. Either may be "-", which the shell may have tied to a file. */
export function isSameFile(output: string, input: string): boolean {
  const [a, b] = [statOf(output === "-" ? 1 : output), statOf(input === "-" ? 0 : input)];
  if (a && b) return a.dev === b.dev && a.ino === b.ino;
  return output !== "-" && input !== "-" && resolve(output) === resolve(input);
}
