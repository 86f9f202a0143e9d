import { dirname, join } from "node:path";
import { Piscina } from "piscina";
import { toFailure } from "../status.js";
import type { Task, TaskResult } from "./task.js";

/** Milliseconds for which a worker keeps its solution set while its last result is being written. */
const IDLE_TIMEOUT = 60_000;

/** Runs the tasks on worker threads. If `onResult` throws, as on a full disk, no further result is handed to it. */
export async function runTasks(
  tasks: readonly Task[],
  workers: number,
  onResult: (task: Task, result: TaskResult) => Promise<void>,
): Promise<void> {
  const filename = join(dirname(__filename), "worker.js");
  const pool = new Piscina<Task, TaskResult>({
    filename,
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: IDLE_TIMEOUT,
  });
  // A worker that dies fails its own task and is replaced. One that dies between tasks loses nothing.
  pool.on("error", () => {});

  let next = 0;
  let isOver = false;
  const lane = async (): Promise<void> => {
    while (next < tasks.length && !isOver) {
      const task = tasks[next++];
      const result = await pool
        .run(task)
        .catch((error): TaskResult => ({ summary: toFailure(error), warnings: [] }));
      if (!isOver) await onResult(task, result);
    }
  };
  try {
    await Promise.all(Array.from({ length: workers }, lane));
  } finally {
    isOver = true;
    await pool.destroy();
  }
}
