import { readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@sdproj/model";
import { causeOf, fileError } from "../files/file-error.js";
import { readBytes } from "../files/input.js";
import { checkOutputs, isSameFile } from "../files/output.js";
import { statOf } from "../files/stat.js";
import { checkJob, inputsOf, type Job } from "../jobs/job.js";
import { digestOf, idOf, meaningOf, memoized, placeOf } from "./identity.js";
import { ownSolutions } from "./solution-name.js";
import { type ByRole, type Part, ROLES, type Task } from "./task.js";

export interface Plan {
  /** By their meanings, so that a file that is named twice is solved once. */
  readonly jobs: Map<string, Job>;
  readonly sharesProblem: boolean;
  readonly solutions?: string;
}

/** One job for each file and each target. What the batch itself writes is neither. */
export function planJobs(
  given: { readonly files: string[]; readonly targets?: string[] },
  common: Omit<Job, "file" | "target">,
  out: string,
  solutions?: string,
): Plan {
  let files = expandFolders(given.files, out);
  let targets = given.targets && expandFolders(given.targets, out);
  if (solutions !== undefined) {
    const isOwn = ownSolutions(solutions, files, targets);
    [files, targets] = [files.filter((path) => !isOwn(path)), targets?.filter((path) => !isOwn(path))];
  }
  const { command, ...settings } = common;
  const all = files.flatMap((file) =>
    (targets ?? [undefined]).map((target): Job => ({ command, file, target, ...settings })),
  );
  checkJob(all[0]);
  const inputs = [...new Set(all.flatMap(inputsOf))];
  inputs.forEach(requireFile);
  checkOutputs([out], inputs);

  const locate = memoized(placeOf);
  const jobs = new Map<string, Job>();
  for (const job of all) {
    const meaning = meaningOf(job, locate);
    if (!jobs.has(meaning)) jobs.set(meaning, job);
  }
  return { jobs, sharesProblem: (targets?.length ?? 0) > 1, solutions };
}

/** Reads each job's files when its turn comes. The id and the worker get the same bytes, whatever happens to them. */
export async function* tasksOf({ jobs, sharesProblem, solutions }: Plan): AsyncGenerator<Task> {
  let previous: Task | undefined;
  for (const job of jobs.values()) {
    const [parts, digests, faults]: [ByRole<Part>, ByRole<string>, ByRole<string>] = [{}, {}, {}];
    for (const role of ROLES) {
      const path = job[role];
      if (path === undefined) continue;
      const held = previous?.order.job[role] === path ? previous.parts[role] : undefined;
      try {
        parts[role] = held ?? (await readPart(path));
        digests[role] = parts[role].digest;
      } catch (error) {
        faults[role] = causeOf(error);
      }
    }
    const order = { job, faults, sharesProblem, wantsSolution: solutions !== undefined };
    previous = { id: idOf(job, digests, solutions), order, parts };
    yield previous;
  }
}

async function readPart(path: string): Promise<Part> {
  const bytes = await readBytes(path);
  return { bytes, digest: digestOf(bytes) };
}

/** The files, with each folder replaced by the files in it that are neither hidden nor `results`. */
function expandFolders(paths: string[], results: string): string[] {
  return paths.flatMap((path) => {
    if (!statOf(path)?.isDirectory()) return [path];
    try {
      const files = readdirSync(path)
        .filter((name) => !name.startsWith("."))
        .sort()
        .map((name) => join(path, name))
        .filter((file) => statOf(file)?.isFile() && !isSameFile(results, file));
      if (files.length === 0) throw new Error("the folder has no files");
      return files;
    } catch (error) {
      throw fileError(path, "read", error);
    }
  });
}

function requireFile(path: string): void {
  // It may hold a password, so it stays out of the message and the results.
  if (/rediss?:\/\//i.test(path)) throw new InputError("a server's URL is not a file; put --queue before it");
  const stats = statOf(path);
  if (path === "-" || stats?.isFIFO() || stats?.isCharacterDevice()) {
    throw new InputError(`${path}: a batch reads its inputs more than once, so they must be files`);
  }
}
