import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { DEFAULT_TOLERANCE } from "@sdproj/model";
import type { Settings } from "../flags.js";
import type { Job } from "../jobs/job.js";
import { type ByRole, ROLES, type Role } from "./task.js";

/** Hexadecimal digits: with 64 bits, a clash is unlikely below a billion jobs. */
export const ID_LENGTH = 16;

/** Naming one of these changes nothing. */
const DEFAULTS: Settings = {
  tol: DEFAULT_TOLERANCE,
  backend: "wasm",
  encoding: "windows-1252",
  method: "auto",
  norm: 2,
  linP: 0.5,
  linBeta: 0.9,
  linDelta: 0.1,
  linTheta: 0.8,
  minEigenvalue: 0,
};

export function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/**
 * Names a job by its settings and paths as they were spelled, the bytes that were solved, and the folder for its
 * solution, so that no stale result passes for it. A file without a digest was not solved. Journals hold these ids,
 * so the formula must not change.
 */
export function idOf(job: Job, digests: ByRole<string>, solutions?: string): string {
  const fields = fieldsOf({ ...job, solutions: solutions && join(solutions, ".") }).map(([key, value]) =>
    isRole(key) ? `${key}=${join(String(value))}${digests[key] ?? "unreadable"}` : `${key}=${value}`,
  );
  return digestOf(fields.sort().join("\n")).slice(0, ID_LENGTH);
}

/** The same for all spellings of a job, given the function that finds where its paths lead. */
export function meaningOf(job: Job, locate: (path: string) => string): string {
  return fieldsOf(job)
    .filter(([key, value]) => value !== DEFAULTS[key as keyof Settings])
    .map(([key, value]) => `${key}=${isRole(key) ? locate(String(value)) : value}`)
    .sort()
    .join("\n");
}

/** A path through no link, but for its last name: two links to one file are two jobs, each with its line. */
export function placeOf(path: string): string {
  return join(realFolder(dirname(path)), basename(path));
}

export function realFolder(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

export function memoized<T>(compute: (path: string) => T): (path: string) => T {
  const known = new Map<string, T>();
  return (path) => {
    if (!known.has(path)) known.set(path, compute(path));
    return known.get(path) as T;
  };
}

/** The number of threads may change between runs, as the number of workers may. */
function fieldsOf(job: object): [string, unknown][] {
  return Object.entries(job).filter(([key, value]) => key !== "threads" && value !== undefined);
}

function isRole(key: string): key is Role {
  return (ROLES as readonly string[]).includes(key);
}
