import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import type { Job } from "bullmq";
import type { Redis } from "ioredis";
import type { JobData } from "../protocol.js";
import { type BatchWorker, listBatches, openQueue, openWorker, refuse, removeBatch } from "../registry.js";
import { briefly } from "../waiting.js";
import type { Runner } from "./sandbox.js";

/** In milliseconds. */
const REFRESH_INTERVAL = 200;
/** A batch whose submitter has been away for so long is removed. */
const ABANDONED = 24 * 3600 * 1000;
/** A worker stays with a batch for at least so long, and for so many of its longest jobs, to use its analysis. */
const LEAST_TURN = 2000;
const JOBS_IN_A_TURN = 4;

interface Served {
  readonly worker: BatchWorker;
  readonly runner: Runner;
  /** The jobs that were taken and have not been settled, and the longest time that one took. */
  running: number;
  longest: number;
}

export interface Claim {
  readonly job: Job<JobData, string>;
  readonly token: string;
  readonly runner: Runner;
  /** To be called when the job is settled. */
  release(): void;
}

/** The batches that a worker serves, in turns. */
export class Batches {
  /** In the order of their turns. */
  private readonly served = new Map<string, Served>();
  private refused = new Set<string>();
  private refreshedAt = 0;
  private turnBegan = Date.now();

  constructor(
    private readonly redis: Redis,
    private readonly runners: ReadonlyMap<string, Runner>,
    private readonly notify: (message: string) => void,
  ) {}

  /** Takes the next job, if there is one. */
  async claim(): Promise<Claim | undefined> {
    if (Date.now() - this.refreshedAt >= REFRESH_INTERVAL) await this.refresh();
    const [first] = this.served.values();
    if (first && Date.now() - this.turnBegan > Math.max(LEAST_TURN, JOBS_IN_A_TURN * first.longest))
      this.rotate();
    for (let left = this.served.size; left > 0; left--, this.rotate()) {
      const [batch] = this.served.values();
      const [token, takenAt] = [randomUUID(), Date.now()];
      const job = await batch.worker.getNextJob(token, { block: false });
      if (!job) continue;
      batch.running++;
      const release = (): void => {
        batch.running--;
        batch.longest = Math.max(batch.longest, Date.now() - takenAt);
      };
      return { job, token, runner: batch.runner, release };
    }
    return undefined;
  }

  async close(): Promise<void> {
    await briefly(Promise.all([...this.served.values()].map(({ worker }) => worker.close(true))));
  }

  private rotate(): void {
    const [[name, batch]] = this.served;
    this.served.delete(name);
    this.served.set(name, batch);
    this.turnBegan = Date.now();
  }

  private async refresh(): Promise<void> {
    const { redis, served, runners } = this;
    const listings = await listBatches(redis);
    this.refreshedAt = Date.now();
    for (const [name, { worker, running }] of served) {
      // A running job learns of the end through its worker.
      if (listings.has(name) || running > 0) continue;
      served.delete(name);
      await briefly(worker.close(true));
    }
    this.refused = new Set([...this.refused].filter((name) => listings.has(name)));
    for (const [name, listing] of listings) {
      const runner = runners.get(listing.runner);
      if (runner && Date.now() - listing.seenAt > ABANDONED) {
        const queue = openQueue(redis, name);
        await removeBatch(redis, queue).finally(() => queue.close());
      } else if (runner) {
        if (!served.has(name))
          served.set(name, { worker: openWorker(redis, name), runner, running: 0, longest: 0 });
      } else if (!this.refused.has(name)) {
        this.refused.add(name);
        const has = [...runners.keys()].join(" and ");
        const reason = `the worker on ${hostname()} has another version: it runs ${has}, and a batch needs ${listing.runner}`;
        this.notify(reason);
        await refuse(redis, name, reason);
      }
    }
  }
}
