import { createHash } from "node:crypto";
import { createReadStream, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "@sdproj/model";
import { fileError } from "../files/file-error.js";
import { statOf } from "../files/stat.js";
import { inputsOf, type Job } from "../jobs/job.js";

/** 64 bits: a clash is unlikely below a billion jobs. */
const ID_LENGTH = 16;

/** The files, with each folder replaced by the files in it that are neither hidden nor `results`. */
export function expandFolders(paths: string[], results?: string): string[] {
  return paths.flatMap((path) => {
    if (!statOf(path)?.isDirectory()) return [path];
    try {
      const files = readdirSync(path)
        .filter((name) => !name.startsWith("."))
        .sort()
        .map((name) => join(path, name))
        .filter(
          (file) => statOf(file)?.isFile() && (results === undefined || resolve(file) !== resolve(results)),
        );
      if (files.length === 0) throw new Error("the folder has no files");
      return files;
    } catch (error) {
      throw fileError(path, "read", error);
    }
  });
}

/**
 * Names each job by its settings, its files' paths and contents, and the folder for its solution, so that no
 * stale result passes for it.
 */
export async function identify(jobs: Job[], solutions?: string): Promise<Map<string, Job>> {
  const digests = new Map<string, string>();
  const byId = new Map<string, Job>();
  for (const job of jobs) {
    for (const path of inputsOf(job)) if (!digests.has(path)) digests.set(path, await digestOf(path));
    // The number of threads may change between runs, as the number of workers may.
    const fields = Object.entries({ ...job, solutions: solutions && join(solutions, ".") })
      .filter(([key, value]) => key !== "threads" && value !== undefined)
      .map(([key, value]) => [key, String(value)])
      .map(([key, value]) => `${key}=${digests.has(value) ? join(value) + digests.get(value) : value}`);
    const id = createHash("sha256").update(fields.sort().join("\n")).digest("hex").slice(0, ID_LENGTH);
    if (!byId.has(id)) byId.set(id, job);
  }
  return byId;
}

async function digestOf(path: string): Promise<string> {
  const stats = statOf(path);
  if (path === "-" || stats?.isFIFO() || stats?.isCharacterDevice()) {
    throw new InputError(`${path}: a batch reads its inputs more than once, so they must be files`);
  }
  const hash = createHash("sha256");
  try {
    for await (const chunk of createReadStream(path)) hash.update(chunk);
    return hash.digest("hex");
  } catch {
    // The job itself will say why, and runs again once the file can be read.
    return "unreadable";
  }
}
