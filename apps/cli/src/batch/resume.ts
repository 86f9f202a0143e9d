import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { readBytes } from "../files/input.js";
import { statOf } from "../files/stat.js";
import type { Job } from "../jobs/job.js";
import { digestOf, idOf, meaningOf, memoized, placeOf, realFolder } from "./identity.js";
import type { Entry, Journal } from "./journal.js";
import { type ByRole, ROLES } from "./task.js";

/**
 * The lines that answer jobs, by the jobs' meanings. A line answers a job if it means the same, and if its id is
 * what its own spelling gives with the files as they are now.
 */
export async function findAnswers(
  jobs: ReadonlyMap<string, Job>,
  journal: Journal,
  solutions?: string,
): Promise<Map<string, Entry>> {
  const bases = [process.cwd(), ...ancestorsOf(resolve(journal.path))];
  const find = (path: string): string =>
    isAbsolute(path) ? path : (bases.map((base) => `${base}/${path}`).find(statOf) ?? path);
  const locate = memoized((path) => placeOf(find(path)));
  const currentDigest = memoized((path) => readBytes(path).then(digestOf, () => undefined));
  const isOurFolder = memoized((path) => realFolder(find(path)) === realFolder(solutions ?? ""));
  const spellings = ({ solution }: Entry): (string | undefined)[] => {
    if (solutions === undefined) return [undefined];
    if (solution !== undefined) return [dirname(solution)].filter(isOurFolder);
    // A line without a solution does not show the folder.
    return [solutions, resolve(solutions), join(relative(".", solutions), ".")];
  };

  const answers = new Map<string, Entry>();
  for (const entry of journal.entries.values()) {
    const meaning = meaningOf(entry.job, locate);
    const job = jobs.get(meaning);
    if (!job) continue;
    const digests: ByRole<string> = {};
    for (const role of ROLES) if (job[role] !== undefined) digests[role] = await currentDigest(job[role]);
    if (spellings(entry).some((folder) => idOf(entry.job, digests, folder) === entry.id)) {
      answers.set(meaning, entry);
    }
  }
  return answers;
}

/** Where an earlier run is likely to have stood, if not here. */
function ancestorsOf(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [parent, ...ancestorsOf(parent)];
}
