import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { InputError } from "@sdproj/model";
import { CALL_RUNNER } from "../calls/job.js";
import { TRIES } from "../protocol.js";
import { connect } from "../server.js";
import { briefly, pause } from "../waiting.js";
import { Batches } from "./batches.js";
import { builtFile, type Runner, Sandbox } from "./sandbox.js";
import { serveJob } from "./serve-job.js";

/** Milliseconds before looking for a job again, when there was none and when the server refused. */
const IDLE_PAUSE = 100;
const ERROR_PAUSE = 2000;

export interface WorkerOptions {
  /** Jobs at a time, each in a process of its own. Default: one for each core. */
  readonly workers?: number;
  /** Hears of a lost server, failed jobs, and batches of another version. */
  readonly onNotice?: (message: string) => void;
  /** More kinds of job than `runBatch`'s, by the name that `runTasks` is given. */
  readonly runners?: Readonly<Record<string, Runner>>;
}

export interface QueueWorker {
  /** Stops the running jobs, hands them back to their queues, and disconnects. */
  close(): Promise<void>;
}

/** Serves every batch on the server until it is closed. Rejects with an InputError if the server cannot be used. */
export async function startWorker(url: string, options: WorkerOptions = {}): Promise<QueueWorker> {
  const { workers = availableParallelism(), onNotice: notify = () => {} } = options;
  if (!Number.isInteger(workers) || workers < 1) {
    throw new InputError(`workers must be a positive integer, not ${workers}`);
  }
  const runners = { ...options.runners, [CALL_RUNNER]: { path: builtFile("call-runner") } };
  const { redis, explain } = await connect(url, Number.POSITIVE_INFINITY, notify);
  const batches = new Batches(redis, new Map(Object.entries(runners)), notify);
  const controller = new AbortController();
  const closing = controller.signal;
  setMaxListeners(0, closing);
  const sandboxes = Array.from({ length: workers }, () => new Sandbox());
  // The last one used is the next, since it is warm.
  const free = [...sandboxes];
  const running = new Set<Promise<void>>();
  const complain = (error: unknown): void => {
    if (!closing.aborted) notify(explain(error));
  };

  async function dispatch(): Promise<void> {
    if (free.length === 0) return Promise.race(running);
    const claim = await batches.claim();
    if (!claim) return pause(IDLE_PAUSE, closing);
    // Jobs that die together are retried together. Each has its last try alone, so that only the guilty one fails.
    const isSuspect = claim.job.stalledCounter >= TRIES - 1;
    const sandbox = free.pop() as Sandbox;
    const served = serveJob(claim, sandbox, Promise.all(isSuspect ? running : []), { redis, closing, notify })
      .catch(complain)
      .finally(() => {
        claim.release();
        running.delete(served);
        free.push(sandbox);
      });
    running.add(served);
    if (isSuspect) await served;
  }

  const loop = (async () => {
    while (!closing.aborted) {
      await dispatch().catch((error) => {
        complain(error);
        return pause(ERROR_PAUSE, closing);
      });
    }
    await Promise.all(running);
  })();

  return {
    async close() {
      controller.abort();
      if (redis.status === "ready") await briefly(loop);
      for (const sandbox of sandboxes) sandbox.stop();
      await batches.close();
      redis.disconnect();
    },
  };
}
