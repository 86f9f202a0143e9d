import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { loadBackend } from "../backend.js";
import { type BatchRecord, formatRecord, Journal } from "../batch/journal.js";
import { planJobs, tasksOf } from "../batch/plan.js";
import { defaultWorkers, runOnPool } from "../batch/pool.js";
import { loadQueue, runOnQueue } from "../batch/queue.js";
import { findAnswers } from "../batch/resume.js";
import { solutionName } from "../batch/solution-name.js";
import { Tally } from "../batch/tally.js";
import type { OnResult, TaskResult } from "../batch/task.js";
import { Terminal } from "../display/terminal.js";
import { fileError } from "../files/file-error.js";
import { isStandardOutput, writeOutput } from "../files/output.js";
import { writeStandardOutput } from "../files/standard-output.js";
import type { OutputFlags, Settings } from "../flags.js";
import { idleFlags } from "../idle-flags.js";
import type { Job } from "../jobs/job.js";

interface BatchFlags extends Omit<Settings, "target">, OutputFlags {
  readonly target?: string[];
  readonly run?: Job["command"];
  readonly solutions?: string;
  readonly workers?: number;
  readonly queue?: string;
}

/** What a shell shows for a program that a closed pipe has stopped. */
const BROKEN_PIPE = 141;

class ReaderGone extends Error {}

export async function batch(files: string[], flags: BatchFlags): Promise<void> {
  const { out = "-", json, quiet, target, run: command = "project", solutions, ...rest } = flags;
  const { workers, queue, ...settings } = rest;
  const plan = planJobs({ files, targets: target }, { command, ...settings }, out, solutions);
  // A backend that is missing would fail every job, and each failure would count as done.
  if (queue === undefined) (await loadBackend({ backend: settings.backend })).dispose();
  else await loadQueue();
  if (solutions !== undefined) makeFolder(solutions);

  const journal = isStandardOutput(out) ? undefined : await Journal.open(out);
  const terminal = new Terminal({ json, quiet }, !journal);
  idleFlags("batch", flags).forEach(terminal.warn);
  const answers = journal ? [...(await findAnswers(plan.jobs, journal, solutions))] : [];
  const tally = new Tally(
    plan.jobs.size,
    answers.map(([, { status }]) => status),
  );
  for (const [meaning] of answers) plan.jobs.delete(meaning);

  const onResult: OnResult = async (id, job, result) => {
    const record = await keep(id, job, result, solutions);
    terminal.clearProgress();
    if (journal) journal.append(record);
    else if (!(await writeStandardOutput([formatRecord(record)]))) throw new ReaderGone();
    if (record.status === "input_error" || record.status === "internal_error") {
      const { message } = record;
      terminal.note(message.startsWith(`${job.file}: `) ? message : `${job.file}: ${message}`);
    }
    tally.add(record.status);
    terminal.showProgress(tally.progress());
  };
  terminal.showProgress(tally.progress());
  try {
    if (queue === undefined)
      await runOnPool(tasksOf(plan), workers ?? defaultWorkers(settings.threads), onResult);
    else
      await runOnQueue(queue, plan, {
        journal: journal?.path,
        onResult,
        onNotice: (text) => terminal.note(text),
      });
    tally.conclude(terminal);
  } catch (error) {
    terminal.clearProgress();
    if (!(error instanceof ReaderGone)) throw error;
    process.exitCode = BROKEN_PIPE;
  }
}

/** Writes the solution first, so that a record never names a file that is not there. */
async function keep(id: string, job: Job, result: TaskResult, folder?: string): Promise<BatchRecord> {
  const { summary, warnings, solution } = result;
  const record = { id, job, ...summary, ...(warnings.length > 0 && { warnings }) };
  if (!solution || folder === undefined) return record;
  const path = join(folder, solutionName(job.file, job.target, id, solution.extension));
  await writeOutput(path, solution.chunks);
  return { ...record, solution: path };
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileError(path, "write", error);
  }
}
