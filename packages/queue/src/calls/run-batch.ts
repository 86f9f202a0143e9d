import { createHash } from "node:crypto";
import { serialize } from "node:v8";
import { InputError } from "@sdproj/model";
import { optionWarnings } from "sdproj";
import type { Part, Task } from "../protocol.js";
import { runTasks, type TaskOptions, type TaskOutcome } from "../submit/run-tasks.js";
import { type BatchJob, type BatchOutcome, CALL_RUNNER, type CallOrder, type CallReply } from "./job.js";
import { diff, type Patch } from "./patch.js";

export interface BatchProgress {
  readonly done: number;
  readonly total: number;
  /** At the pace so far. */
  readonly secondsLeft: number;
}

export interface BatchOptions extends TaskOptions {
  readonly onProgress?: (progress: BatchProgress) => void;
}

type CallTask = Task<CallOrder> & { readonly index: number };

/**
 * Has the server's workers run the jobs, and yields each outcome as it comes. Leaving the loop cancels the rest.
 * The jobs must not change meanwhile.
 */
export async function* runBatch<const Job extends BatchJob>(
  url: string,
  jobs: readonly Job[],
  { onProgress, ...options }: BatchOptions = {},
): AsyncGenerator<BatchOutcome<Job>> {
  if (!Array.isArray(jobs)) throw new InputError("the jobs must be an array");
  const warnings = jobs.map((job) => optionWarnings(job?.run, job?.options));
  const started = performance.now();
  let done = 0;
  for await (const outcome of runTasks(url, CALL_RUNNER, tasksOf(jobs), options)) {
    const { index } = outcome.task;
    const pace = (performance.now() - started) / 1000 / ++done;
    onProgress?.({ done, total: jobs.length, secondsLeft: pace * (jobs.length - done) });
    yield { index, job: jobs[index], ...unpack(outcome, warnings[index]) } as BatchOutcome<Job>;
  }
}

function unpack(outcome: TaskOutcome<CallTask>, warnings: string[]): { result: object } | { error: Error } {
  const reply =
    "error" in outcome
      ? { error: outcome.error, isInputError: outcome.isRefused }
      : (outcome.value as CallReply);
  if ("error" in reply) return { error: new (reply.isInputError ? InputError : Error)(reply.error) };
  return { result: { ...(warnings.length > 0 && { warnings }), ...(reply.result as object) } };
}

/** An input that is like an earlier one, as in a sweep over a parameter, travels as their difference. */
function* tasksOf(jobs: readonly BatchJob[]): Generator<CallTask> {
  const uses = new Map<unknown, number>();
  for (const { input } of jobs) uses.set(input, (uses.get(input) ?? 0) + 1);
  const repeats = new Map<string, number>();
  let base: { input: unknown; part: Part } | undefined;
  for (const [index, { run, input, options }] of jobs.entries()) {
    let patch: Patch | undefined = base && diff(base.input, input);
    if (!base || (patch && 2 * partOf(patch).bytes.length > base.part.bytes.length)) {
      base = { input, part: partOf(input) };
      patch = undefined;
    }
    const own = partOf({ patch, options });
    // By content, so that a run under the same name finds its jobs again, whichever it leaves out.
    const content = `${run}-${base.part.digest}-${own.digest}`;
    repeats.set(content, (repeats.get(content) ?? 0) + 1);
    const order = { run, sharesInput: uses.get(input) !== 1 };
    yield { id: `${content}-${repeats.get(content)}`, index, order, parts: { base: base.part, own } };
  }
}

function partOf(value: unknown): Part {
  try {
    const bytes = serialize(value);
    return { bytes, digest: createHash("sha256").update(bytes).digest("hex").slice(0, 32) };
  } catch (error) {
    throw new InputError(`a job takes plain data only: ${(error as Error).message}`);
  }
}
