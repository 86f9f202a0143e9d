import { loadBackend } from "../backend.js";
import { defaultWorkers, WORKER_FILE } from "../batch/pool.js";
import { loadQueue, RUNNER } from "../batch/queue.js";
import { Terminal } from "../display/terminal.js";
import { plural } from "../display/text.js";
import type { OutputFlags, Settings } from "../flags.js";
import { idleFlags } from "../idle-flags.js";
import { beforeInterrupt } from "../interrupts.js";

interface WorkerFlags extends Settings, OutputFlags {
  readonly queue: string;
  readonly workers?: number;
}

/** Serves a queue until a signal comes, and then hands its jobs back. */
export async function worker(flags: WorkerFlags): Promise<void> {
  const { queue, backend, threads, workers = defaultWorkers(threads) } = flags;
  const terminal = new Terminal(flags);
  idleFlags("worker", flags).forEach(terminal.warn);
  const { startWorker } = await loadQueue();
  // A backend that is missing would fail every job.
  if (backend !== undefined) (await loadBackend({ backend })).dispose();
  const { close } = await startWorker(queue, {
    workers,
    runners: { [RUNNER]: { path: WORKER_FILE, settings: { backend, threads } } },
    onNotice: (message) => terminal.note(message),
  });
  beforeInterrupt(close);
  terminal.note(`ready for ${plural(workers, "job")} at a time`);
}
