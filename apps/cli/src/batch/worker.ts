import type { Backend } from "@sdproj/linalg";
import type { Solver } from "@sdproj/model";
import { reuseAnalysis } from "@sdproj/projector";
import { loadBackend } from "../backend.js";
import { fileReader, type ReadFile } from "../files/input.js";
import { chunksOf } from "../files/output.js";
import type { Settings } from "../flags.js";
import { runJob } from "../jobs/run-job.js";
import { createSolver } from "../jobs/solver.js";
import { toFailure } from "../status.js";
import { ROLES, type Task, type TaskResult } from "./task.js";

type Work = Omit<Task, "id">;

let engine: { key: string; backend: Backend; solver: Solver; reusing: Solver } | undefined;
/** The last problem that had several targets, as it was parsed. */
let parsed: { key: string; value: unknown; warnings: string[] } | undefined;

/** Throws only when this machine is at fault. `machine` has the flags of `sdproj worker`. */
export default async function runTask(work: Work, machine: Settings = {}): Promise<TaskResult> {
  const { job, sharesProblem, wantsSolution } = work.order;
  const { backend, solver, reusing } = await engineFor({
    backend: job.backend ?? machine.backend,
    threads: machine.threads ?? job.threads,
  });
  const warnings: string[] = [];
  try {
    const context = { backend, solver: sharesProblem ? reusing : solver, read: readerFor(work, warnings) };
    const { summary, extension, serialize } = await runJob(job, context);
    const text = wantsSolution ? serialize(extension) : undefined;
    return {
      summary,
      warnings,
      solution: text === undefined ? undefined : { extension, chunks: [...chunksOf(text)] },
    };
  } catch (error) {
    return { summary: toFailure(error), warnings };
  }
}

async function engineFor(settings: Settings): Promise<NonNullable<typeof engine>> {
  const key = JSON.stringify(settings);
  if (engine?.key === key) return engine;
  engine?.backend.dispose();
  engine = undefined;
  const backend = await loadBackend(settings);
  const solver = createSolver(backend);
  engine = { key, backend, solver, reusing: reuseAnalysis(solver, backend) };
  return engine;
}

/** Reads from the task's own bytes, and never from a disk. */
function readerFor({ order: { job, faults, sharesProblem }, parts }: Work, warnings: string[]): ReadFile {
  const bytesOf = async (path: string): Promise<Uint8Array> => {
    const role = ROLES.find((each) => job[each] === path) ?? "file";
    const part = parts[role];
    if (!part) throw new Error(faults[role] ?? "it did not come with the job");
    return part.bytes;
  };
  const read = fileReader(job, (message) => warnings.push(message), bytesOf);
  if (!sharesProblem) return read;
  const key = JSON.stringify([parts.file?.digest, { ...job, target: undefined }]);
  let isFirst = true;
  return (async (path, parse) => {
    // A job reads its problem first.
    if (!isFirst) return read(path, parse);
    isFirst = false;
    if (parsed?.key === key) warnings.push(...parsed.warnings);
    else parsed = { key, value: await read(path, parse), warnings: [...warnings] };
    return parsed.value;
  }) as ReadFile;
}
