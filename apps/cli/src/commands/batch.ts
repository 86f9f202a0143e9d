import { mkdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { loadBackend } from "../backend.js";
import { type BatchRecord, formatRecord, Journal } from "../batch/journal.js";
import { expandFolders, identify } from "../batch/plan.js";
import { runTasks } from "../batch/pool.js";
import type { Task, TaskResult } from "../batch/task.js";
import { Terminal } from "../display/terminal.js";
import { plural } from "../display/text.js";
import { fileError } from "../files/file-error.js";
import { checkOutputs, isStandardOutput, writeOutput } from "../files/output.js";
import type { OutputFlags, Settings } from "../flags.js";
import { checkJob, inputsOf, type Job } from "../jobs/job.js";
import { EXIT_CODES } from "../status.js";

interface BatchFlags extends Omit<Settings, "target">, OutputFlags {
  readonly target?: string[];
  readonly run?: Job["command"];
  readonly solutions?: string;
  readonly workers?: number;
}

/** Of each file's name within a solution's name, which file systems limit to 255 bytes. */
const NAME_LENGTH = 40;

export async function batch(paths: string[], flags: BatchFlags): Promise<void> {
  const { out = "-", json, quiet, target, run: command = "project", solutions, workers, ...settings } = flags;
  const targets = target ? expandFolders(target, out) : [undefined];
  const all = expandFolders(paths, out).flatMap((file) =>
    targets.map((target): Job => ({ command, file, target, ...settings })),
  );
  checkJob(all[0]);
  checkOutputs([out], [...new Set(all.flatMap(inputsOf))]);
  const jobs = await identify(all, solutions);
  // A backend that is missing would fail every job, and each failure would count as done.
  (await loadBackend({ backend: settings.backend })).dispose();
  if (solutions !== undefined) makeFolder(solutions);

  const journal = isStandardOutput(out) ? undefined : new Journal(out);
  const terminal = new Terminal({ json, quiet }, !journal);
  const tasks = [...jobs]
    .filter(([id]) => !journal?.statuses.has(id))
    .map(([id, job]) => ({
      id,
      job,
      sharesProblem: targets.length > 1,
      wantsSolution: solutions !== undefined,
    }));
  const statuses = [...jobs.keys()].flatMap((id) => journal?.statuses.get(id) ?? []);
  const showProgress = (): void => terminal.showProgress(`${statuses.length} of ${jobs.size} jobs done`);
  const poolSize = workers ?? Math.max(1, Math.floor(availableParallelism() / (settings.threads ?? 1)));
  showProgress();
  await runTasks(tasks, poolSize, async (task, result) => {
    const record = await keep(task, result, solutions);
    terminal.clearProgress();
    if (journal) journal.append(record);
    else await writeOutput("-", formatRecord(record));
    if (record.status === "input_error" || record.status === "internal_error") {
      const { file } = task.job;
      terminal.note(record.message.startsWith(`${file}: `) ? record.message : `${file}: ${record.message}`);
    }
    statuses.push(record.status);
    showProgress();
  }).finally(() => journal?.close());
  conclude(terminal, statuses, jobs.size - tasks.length);
}

function conclude(terminal: Terminal, statuses: BatchRecord["status"][], resumed: number): void {
  const counts: Record<string, number> = {};
  for (const status of statuses) counts[status] = (counts[status] ?? 0) + 1;
  const codes = [...new Set(statuses)].map((status) => EXIT_CODES[status]).filter((code) => code > 0);
  process.exitCode = codes.length > 0 ? Math.min(...codes) : 0;
  const earlier = resumed > 0 ? `, ${resumed} from an earlier run` : "";
  const tally = Object.entries(counts).map(([status, count]) => `${count} ${status}`);
  terminal.result({ jobs: statuses.length, resumed, statuses: counts }, () => [
    `${plural(statuses.length, "job")}${earlier}: ${tally.join(", ")}`,
  ]);
}

/** Writes the solution first, so that a record never names a file that is not there. */
async function keep({ id, job }: Task, result: TaskResult, folder = ""): Promise<BatchRecord> {
  const { summary, warnings, solution } = result;
  const record = { id, job, ...summary, ...(warnings.length > 0 && { warnings }) };
  if (!solution) return record;
  const stems = [job.file, job.target].flatMap((path) =>
    path ? basename(path).split(".")[0].slice(0, NAME_LENGTH) : [],
  );
  const path = join(folder, `${[...stems, id].join("-")}.${solution.extension}`);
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
