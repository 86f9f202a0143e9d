import type { Job } from "../jobs/job.js";
import type { Failure, Summary } from "../status.js";

/** What a worker receives. */
export interface Task {
  readonly id: string;
  readonly job: Job;
  /** Whether other tasks have the same problem, so that its solution set is worth keeping. */
  readonly sharesProblem: boolean;
  readonly wantsSolution: boolean;
}

/** What a worker returns. Only the main thread writes, so that a kill finds at most one file open. */
export interface TaskResult {
  readonly summary: Summary | Failure;
  readonly warnings: string[];
  readonly solution?: { readonly extension: string; readonly chunks: string[] };
}
