import type { ResultSummary } from "@sdproj/io";
import type { Job } from "../jobs/job.js";
import type { Failure } from "../status.js";

/** The fields of a job that name a file to read. */
export const ROLES = ["file", "target", "weights", "fixed"] as const;
export type Role = (typeof ROLES)[number];
export type ByRole<T> = Partial<Record<Role, T>>;

/** A file as it was when its job was handed out. */
export interface Part {
  readonly digest: string;
  readonly bytes: Uint8Array;
}

/** What a worker is to do. To a worker, the job's paths are only names for its messages. */
export interface Order {
  readonly job: Job;
  /** Why a file could not be read. */
  readonly faults: ByRole<string>;
  /** Whether other tasks have the same problem, so that its solution set is worth keeping. */
  readonly sharesProblem: boolean;
  readonly wantsSolution: boolean;
}

export interface Task {
  readonly id: string;
  readonly order: Order;
  readonly parts: ByRole<Part>;
}

/** What a worker returns. Only the batch's main thread reads and writes files. */
export interface TaskResult {
  readonly summary: ResultSummary | Failure;
  readonly warnings: string[];
  readonly solution?: { readonly extension: string; readonly chunks: string[] };
}

/** Takes a result. If it throws, as on a full disk, the batch ends and no further result is handed to it. */
export type OnResult = (id: string, job: Job, result: TaskResult) => Promise<void>;
