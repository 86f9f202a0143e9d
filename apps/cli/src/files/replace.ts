import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFile,
} from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { atInterrupt } from "../interrupts.js";
import { statOf } from "./stat.js";

export type Content = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/**
 * Writes under a hidden name and then renames, so that the file is never seen half-written. A link is followed,
 * and the mode and the owner are kept.
 */
export async function replaceFile(path: string, content: Content): Promise<void> {
  const old = statOf(path);
  const file = old ? realpathSync(path) : path;
  const temporary = join(dirname(file), `.sdproj-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const remove = (): void => rmSync(temporary, { force: true });
  const withdraw = atInterrupt(remove);
  try {
    // In step with the signals' listener, which could miss a file that another thread was about to make.
    const descriptor = openSync(temporary, "wx");
    try {
      if (old) inherit(descriptor, Number(old.uid), Number(old.gid), Number(old.mode));
      for await (const chunk of content) await promisify(writeFile)(descriptor, chunk);
      await promisify(fsync)(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, file);
  } catch (error) {
    remove();
    throw error;
  } finally {
    withdraw();
  }
}

function inherit(descriptor: number, owner: number, group: number, mode: number): void {
  for (const change of [() => fchownSync(descriptor, owner, group), () => fchmodSync(descriptor, mode)]) {
    try {
      change();
    } catch {
      // Only root may give a file away, and some file systems have no modes.
    }
  }
}
