import { createHash, randomUUID } from "node:crypto";
import { InputError } from "@sdproj/model";
import { oversize, type Task } from "../protocol.js";
import { connect } from "../server.js";
import { briefly, pause, unlessAborted } from "../waiting.js";
import { partsOf } from "./shared-parts.js";
import { type Answer, Submission } from "./submission.js";

/** In milliseconds. */
const POLL_INTERVAL = 50;
const REVIEW_INTERVAL = 1000;
const UNSERVED_NOTICE = 5000;
/** Long enough for a server to restart. */
const PATIENCE = 60_000;
/** Tasks sent at a time, so that the workers need not wait until all are read. */
const GROUP = 50;

export interface TaskOptions {
  /**
   * A batch that was killed goes on at the server, and a new run under its name collects what was done meanwhile.
   * Default: a name that no other batch has.
   */
  readonly name?: string;
  /** Stops the running jobs and removes the batch. The loop then throws the signal's reason. */
  readonly signal?: AbortSignal;
  /** Hears of a lost server, a lack of workers, and workers of another version. */
  readonly onNotice?: (message: string) => void;
}

/** `error` says why the queue got no answer. With `isRefused`, the task was too large to send. */
export type TaskOutcome<T> = { readonly task: T; readonly isRefused?: boolean } & Answer;

/**
 * The transport under `runBatch` and `sdproj batch`: has the workers that know `runner` run each task, and yields
 * the outcomes as they come. One stays on the server until the loop asks for the next.
 */
export async function* runTasks<T extends Task>(
  url: string,
  runner: string,
  tasks: Iterable<T> | AsyncIterable<T>,
  { name = randomUUID(), signal, onNotice = () => {} }: TaskOptions = {},
): AsyncGenerator<TaskOutcome<T>> {
  signal?.throwIfAborted();
  const server = await connect(url, PATIENCE, onNotice);
  const batch = createHash("sha256").update(`${runner}\n${name}`).digest("hex").slice(0, 24);
  const submission = new Submission<T>(server.redis, batch, runner);
  let asking: Promise<unknown> = Promise.resolve();
  const ask = <R>(work: () => Promise<R>): Promise<R> => {
    signal?.throwIfAborted();
    const answer = work().catch((error) => Promise.reject(new InputError(server.explain(error))));
    asking = answer;
    return unlessAborted(answer, signal);
  };
  let closing: Promise<void> | undefined;
  // A step that is under way would write its keys after their removal.
  const close = (): Promise<void> =>
    (closing ??= briefly(asking)
      .then(() => submission.close())
      .finally(() => server.redis.disconnect()));
  signal?.addEventListener("abort", close);

  const source = (async function* () {
    yield* tasks;
  })();
  let isExhausted = false;
  let [reviewedAt, servedAt] = [Date.now(), Date.now()];
  try {
    await ask(() => submission.open());
    while (!(isExhausted && submission.isEmpty)) {
      let added = 0;
      for (; added < GROUP && submission.hasRoom && !isExhausted; added++) {
        const { done, value: task } = await source.next();
        if (done) isExhausted = true;
        else {
          const error = oversize("job", sizeOf(task));
          if (error) yield { task, error, isRefused: true };
          else submission.add(task);
        }
      }

      const answered: T[] = [];
      for (const task of await ask(() => submission.exchange())) {
        const answer = await ask(() => submission.answerTo(task));
        if (!answer) continue;
        yield { task, ...answer };
        answered.push(task);
        servedAt = Date.now();
      }
      await ask(() => submission.forget(answered));

      if (Date.now() - reviewedAt >= REVIEW_INTERVAL) {
        const { isServed, refusal } = await ask(() => submission.review());
        reviewedAt = Date.now();
        if (refusal !== null) onNotice(refusal);
        if (isServed) servedAt = reviewedAt;
        else if (reviewedAt - servedAt >= UNSERVED_NOTICE) {
          onNotice("waiting for a free worker; start one with sdproj worker --queue and the same URL");
          servedAt = Number.POSITIVE_INFINITY;
        }
      }
      if (added < GROUP && !submission.isEmpty) await pause(POLL_INTERVAL, signal);
    }
  } finally {
    signal?.removeEventListener("abort", close);
    await close();
  }
}

function sizeOf(task: Task): number {
  return partsOf(task).reduce(
    (sum, { bytes }) => sum + bytes.length,
    JSON.stringify(task.order ?? null).length,
  );
}
