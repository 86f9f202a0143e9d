import { deserialize } from "node:v8";
import type { Redis } from "ioredis";
import { PART_MISSING, type Part, type Task } from "../protocol.js";
import {
  announce,
  type BatchQueue,
  type BatchWorker,
  openQueue,
  openWorker,
  partsKey,
  removeBatch,
  takeRefusal,
} from "../registry.js";
import { briefly } from "../waiting.js";
import { partsOf, SharedParts } from "./shared-parts.js";

/** So many jobs, and bytes of their parts, are on the server at a time. */
const MOST_JOBS = 1000;
const MOST_BYTES = 512 * 2 ** 20;

export type Answer = { readonly value: unknown } | { readonly error: string };

/**
 * One batch's jobs on the server. Nothing here depends on a message arriving: each step compares what the server
 * holds with what is awaited, so a restart of either side is no special case.
 */
export class Submission<T extends Task> {
  /** By job id. */
  private readonly awaited = new Map<string, T>();
  private readonly parts: SharedParts;
  private readonly queue: BatchQueue;
  /** Takes no jobs, and returns those of dead workers. If the workers did that, they would write keys after the end. */
  private readonly watchdog: BatchWorker;
  private unsent: { tasks: T[]; parts: Part[] } = { tasks: [], parts: [] };

  constructor(
    private readonly redis: Redis,
    private readonly name: string,
    private readonly runner: string,
  ) {
    this.parts = new SharedParts(redis, partsKey(name));
    this.queue = openQueue(redis, name);
    this.watchdog = openWorker(redis, name);
  }

  get isEmpty(): boolean {
    return this.awaited.size === 0;
  }

  get hasRoom(): boolean {
    return this.awaited.size < MOST_JOBS && this.parts.bytes < MOST_BYTES;
  }

  async open(): Promise<void> {
    await announce(this.redis, this.name, this.runner);
    // An earlier run may have died while it was removing the queue.
    await this.queue.resume();
    await this.watchdog.startStalledCheckTimer();
  }

  add(task: T): void {
    this.awaited.set(jobId(task), task);
    this.unsent.tasks.push(task);
    this.unsent.parts.push(...this.parts.hold(task));
  }

  /** Sends what was added, and returns the tasks that have ended. BullMQ ignores a job that it already has. */
  async exchange(): Promise<T[]> {
    const { tasks, parts } = this.unsent;
    this.unsent = { tasks: [], parts: [] };
    await this.send(tasks, parts);
    await this.parts.sweep();
    const ended = await this.queue.getRanges(["completed", "failed"], 0, -1, true);
    return ended.flatMap((id) => this.awaited.get(id) ?? []);
  }

  /** Undefined if the task has to run again. */
  async answerTo(task: T): Promise<Answer | undefined> {
    const job = await this.queue.getJob(jobId(task));
    if (!job?.finishedOn) return undefined;
    if (job.returnvalue) return { value: deserialize(Buffer.from(job.returnvalue, "base64")) };
    if (job.failedReason !== PART_MISSING) return { error: job.failedReason ?? "the job failed" };
    await this.queue.remove(jobId(task));
    await this.send([task], partsOf(task));
    return undefined;
  }

  /** For answers that are safe with the caller. */
  async forget(tasks: T[]): Promise<void> {
    for (const task of tasks) {
      this.awaited.delete(jobId(task));
      this.parts.release(task);
    }
    await Promise.all(tasks.map((task) => this.queue.remove(jobId(task))));
  }

  /** Shows that the submitter is alive, and sends again whatever the server has lost. */
  async review(): Promise<{ isServed: boolean; refusal: string | null }> {
    const { redis, name, queue } = this;
    await announce(redis, name, this.runner);
    const present = new Set(await queue.getRanges(["waiting", "active", "completed", "failed"], 0, -1));
    const lost = [...this.awaited].filter(([id]) => !present.has(id)).map(([, task]) => task);
    if (lost.length > 0) await queue.resume();
    await this.send(lost, lost.flatMap(partsOf));
    return { isServed: (await queue.getActiveCount()) > 0, refusal: await takeRefusal(redis, name) };
  }

  /** Removes the batch from the server, if that can be reached. */
  async close(): Promise<void> {
    await briefly(this.watchdog.close(true));
    if (this.redis.status === "ready") await briefly(removeBatch(this.redis, this.queue));
    await briefly(this.queue.close());
  }

  private async send(tasks: T[], parts: Part[]): Promise<void> {
    if (tasks.length === 0) return;
    await this.parts.send(parts);
    await this.queue.addBulk(
      tasks.map((task) => {
        const digests = Object.entries(task.parts).flatMap(([role, part]) =>
          part ? [[role, part.digest]] : [],
        );
        const data = { order: task.order, digests: Object.fromEntries(digests) };
        return { name: "task", data, opts: { jobId: jobId(task) } };
      }),
    );
  }
}

/** BullMQ refuses an id of digits alone, or with a colon. */
function jobId({ id }: Task): string {
  return `task-${encodeURIComponent(id)}`;
}
