import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { Piscina } from "piscina";
import { toFailure } from "../status.js";
import type { OnResult, Task, TaskResult } from "./task.js";

/** Milliseconds for which a worker keeps its solution set while its last result is being written. */
const IDLE_TIMEOUT = 60_000;

/** The module that runs a task, here or behind a queue. */
export const WORKER_FILE = join(dirname(__filename), "worker.js");

/** Runs the tasks on worker threads. */
export async function runOnPool(
  tasks: AsyncIterable<Task>,
  workers: number,
  onResult: OnResult,
): Promise<void> {
  const pool = new Piscina<Task, TaskResult>({
    filename: WORKER_FILE,
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: IDLE_TIMEOUT,
  });
  // A worker that dies fails its own task and is replaced. One that dies between tasks loses nothing.
  pool.on("error", () => {});

  let isOver = false;
  const lane = async (): Promise<void> => {
    for await (const task of tasks) {
      const result = await pool
        .run(task)
        .catch((error): TaskResult => ({ summary: toFailure(error), warnings: [] }));
      if (isOver) return;
      await onResult(task.id, task.order.job, result);
    }
  };
  try {
    await Promise.all(Array.from({ length: workers }, lane));
  } finally {
    isOver = true;
    await pool.destroy();
  }
}

export function defaultWorkers(threads = 1): number {
  return Math.max(1, Math.floor(availableParallelism() / threads));
}
