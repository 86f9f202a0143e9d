// Each batch is a BullMQ queue of its own, so that batches cannot mix and all of one can be removed. A hash lists them.
import { Queue, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { type JobData, LOCK_DURATION, TRIES } from "./protocol.js";

const PREFIX = "sdproj";
const REGISTRY = `${PREFIX}:batches`;
/** Of the keys and the jobs' data. */
const VERSION = 1;
/** The field, among a batch's parts, in which a worker says why it will not serve it. */
const REFUSAL = "refusal";
/** Milliseconds between searches for jobs whose lock has run out. */
const STALLED_INTERVAL = 1000;

export type BatchQueue = Queue<JobData, string>;
export type BatchWorker = Worker<JobData, string>;

export interface Listing {
  /** The name and version of the code that runs the batch's jobs. */
  readonly runner: string;
  /** When its submitter was last alive. */
  readonly seenAt: number;
}

export function partsKey(batch: string): string {
  return `${PREFIX}:${batch}:parts`;
}

/** BullMQ's checks of the server would print. */
const shared = (connection: Redis) => ({ connection, prefix: PREFIX, skipVersionCheck: true });

/** Failures also reach whoever sent the command. */
function ignore(): void {}

export function openQueue(redis: Redis, batch: string): BatchQueue {
  // Nobody reads the events, and each holds a copy of a result.
  const options = {
    ...shared(redis),
    streams: { events: { maxLen: 1 } },
    defaultJobOptions: { attempts: TRIES },
  };
  return new Queue<JobData, string>(batch, options).on("error", ignore);
}

/** A BullMQ worker that takes a job only when it is asked to. */
export function openWorker(redis: Redis, batch: string): BatchWorker {
  return new Worker<JobData, string>(batch, null, {
    ...shared(redis),
    lockDuration: LOCK_DURATION,
    stalledInterval: STALLED_INTERVAL,
    maxStalledCount: TRIES - 1,
  }).on("error", ignore);
}

export async function announce(redis: Redis, batch: string, runner: string): Promise<void> {
  await redis.hset(REGISTRY, batch, JSON.stringify({ version: VERSION, runner, seenAt: Date.now() }));
}

export async function listBatches(redis: Redis): Promise<Map<string, Listing>> {
  const listings = new Map<string, Listing>();
  for (const [batch, text] of Object.entries(await redis.hgetall(REGISTRY))) {
    try {
      const { version, runner, seenAt } = JSON.parse(text);
      listings.set(batch, {
        runner: version === VERSION ? `${runner}` : `${runner} (format ${version})`,
        seenAt,
      });
    } catch {
      // Not ours. The other batches must not suffer for it.
    }
  }
  return listings;
}

/** Removes all of a batch's keys. Its running jobs lose their locks, which stops them. */
export async function removeBatch(redis: Redis, queue: BatchQueue): Promise<void> {
  await queue.obliterate({ force: true });
  await redis.multi().unlink(partsKey(queue.name)).hdel(REGISTRY, queue.name).exec();
}

/** Leaves word for the submitter, unless the batch has ended meanwhile. */
export async function refuse(redis: Redis, batch: string, reason: string): Promise<void> {
  const script =
    "if redis.call('HEXISTS', KEYS[1], ARGV[1]) == 1 then redis.call('HSET', KEYS[2], ARGV[2], ARGV[3]) end";
  await redis.eval(script, 2, REGISTRY, partsKey(batch), batch, REFUSAL, reason);
}

export async function takeRefusal(redis: Redis, batch: string): Promise<string | null> {
  const reason = await redis.hget(partsKey(batch), REFUSAL);
  if (reason !== null) await redis.hdel(partsKey(batch), REFUSAL);
  return reason;
}
