import { accessSync, constants, realpathSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, extname, resolve } from "node:path";
import { InputError } from "@sdproj/model";
import { fileError } from "./file-error.js";
import { statOf } from "./stat.js";

/** A file's content, in chunks where it may be too long for one string. */
export type Text = string | Iterable<string>;

export function chunksOf(text: Text): Iterable<string> {
  return typeof text === "string" ? [text] : text;
}

/** The extension that tells a file's format: "csv" for "a.CSV" and "a.csv.gz". */
export function formatExtension(path: string): string {
  return extname(path.replace(/\.gz$/i, "")).slice(1).toLowerCase();
}

export function isStandardOutput(path: string | undefined): boolean {
  return path === "-" || path === "/dev/stdout";
}

/** Refuses, before any work, outputs that cannot be written or that would replace an input or each other. */
export function checkOutputs(outputs: (string | undefined)[], inputs: (string | undefined)[]): void {
  const taken = inputs.filter((path) => path !== undefined);
  for (const path of outputs) {
    if (path === undefined || isStandardOutput(path)) continue;
    if (path === "") throw new InputError("the name of a file to write is empty");
    try {
      const stats = statOf(path);
      if (stats?.isDirectory() || /[\\/]$/.test(path)) throw new Error("it is a folder");
      if (stats) accessSync(path, constants.W_OK);
      if (stats && !stats.isFile()) continue;
      // The dot makes this fail for a file that stands where the folder should.
      accessSync(`${dirname(stats ? realpathSync(path) : path)}/.`, constants.W_OK);
      if (taken.some((other) => isSameFile(path, other))) {
        throw new Error("this run also uses that file for something else; choose another name");
      }
    } catch (error) {
      throw fileError(path, "write", error);
    }
    taken.push(path);
  }
}

/** Replaces a file in one step, so that it is never seen half-written. A name that ends in .gz is compressed. */
export async function writeOutput(path: string, text: Text): Promise<void> {
  if (isStandardOutput(path)) {
    for (const chunk of chunksOf(text)) {
      const error = await new Promise((done) => process.stdout.write(chunk, done));
      // The stream's own listener reports it.
      if (error) break;
    }
    return;
  }
  const data = /\.gz$/i.test(path) ? await gzipped(text) : chunksOf(text);
  const fill = (file: string): Promise<void> => writeFile(file, data);
  const { default: writeAtomically } = await import("write-file-atomic");
  try {
    // Renaming onto a pipe or a device would replace it.
    if (statOf(path)?.isFile() === false) await fill(path);
    // The library's own write takes no chunks, and overlooks the short count that a full disk returns.
    else await writeAtomically(path, "", { tmpfileCreated: fill });
  } catch (error) {
    throw fileError(path, "write", error);
  }
}

async function gzipped(text: Text): Promise<AsyncIterable<Buffer>> {
  const [{ Readable }, { createGzip }] = await Promise.all([import("node:stream"), import("node:zlib")]);
  return Readable.from(chunksOf(text)).pipe(createGzip());
}

export function isSameFile(path: string, other: string): boolean {
  const [a, b] = [statOf(path), statOf(other)];
  return a && b ? a.dev === b.dev && a.ino === b.ino : resolve(path) === resolve(other);
}
