import { UnrecoverableError } from "bullmq";
import type { Redis } from "ioredis";
import { LOCK_DURATION, oversize, PART_MISSING, type Part, TRIES } from "../protocol.js";
import { partsKey } from "../registry.js";
import { messageOf, pause } from "../waiting.js";
import type { Claim } from "./batches.js";
import type { Sandbox } from "./sandbox.js";

/** Milliseconds between renewals of a lock, and so the time that a cancellation takes to arrive. */
const RENEWAL_INTERVAL = 500;

export interface Shift {
  readonly redis: Redis;
  /** Aborts when the worker closes. */
  readonly closing: AbortSignal;
  readonly notify: (message: string) => void;
}

/** Runs a job once `ready` settles, and hands in its answer. A job whose lock is lost is stopped and dropped. */
export async function serveJob(
  claim: Claim,
  sandbox: Sandbox,
  ready: Promise<unknown>,
  shift: Shift,
): Promise<void> {
  const { job, token } = claim;
  const over = new AbortController();
  const stop = (): void => over.abort();
  shift.closing.addEventListener("abort", stop);
  if (shift.closing.aborted) stop();
  void keepLock(claim, over);
  try {
    await ready;
    const answer = await answerTo(claim, sandbox, shift.redis, over.signal).catch((error: Error) => error);
    if (typeof answer === "string") await job.moveToCompleted(answer, token, false);
    else if (shift.closing.aborted) await job.moveToWait(token);
    else if (!over.signal.aborted) {
      if (answer.message !== PART_MISSING) shift.notify(answer.message);
      await job.moveToFailed(answer, token, false);
    }
  } catch (error) {
    // BullMQ's own codes say that the job or its lock is gone: it was cancelled, or is another worker's now.
    if (typeof (error as { code?: unknown }).code !== "number") throw error;
  } finally {
    stop();
    shift.closing.removeEventListener("abort", stop);
  }
}

async function keepLock({ job, token }: Claim, over: AbortController): Promise<void> {
  await pause(RENEWAL_INTERVAL, over.signal);
  while (!over.signal.aborted) {
    // After a failure the lock may well hold until the next renewal.
    if ((await job.extendLock(token, LOCK_DURATION).catch(() => 1)) === 0) over.abort();
    await pause(RENEWAL_INTERVAL, over.signal);
  }
}

async function answerTo(
  { job, runner }: Claim,
  sandbox: Sandbox,
  redis: Redis,
  signal: AbortSignal,
): Promise<string> {
  if (job.deferredFailure) throw new UnrecoverableError(`${TRIES} workers died while they ran this job`);
  const fetch = async (digest: string): Promise<Part> => {
    const bytes = await redis.hgetBuffer(partsKey(job.queueName), digest);
    if (bytes === null) throw new UnrecoverableError(PART_MISSING);
    return { digest, bytes };
  };
  const failure = (cause: string): Error =>
    new Error(`the job failed on try ${job.attemptsMade + 1} of ${TRIES}: ${cause}`);
  const reply = await sandbox.run(runner, job.data, fetch, signal).catch((error) => {
    throw error instanceof UnrecoverableError ? error : failure(messageOf(error));
  });
  if ("error" in reply) throw failure(reply.error);
  const excess = oversize("result", reply.bytes.length);
  if (excess) throw new UnrecoverableError(excess);
  return reply.bytes.toString("base64");
}
