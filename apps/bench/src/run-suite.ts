import { geometricMean, rounded } from "./speed/statistics.js";
import type { Context, Finding, Suite } from "./suite.js";
import { type Cell, markdownTable } from "./table.js";

const NAMES_SHOWN = 6;

export interface GoalReport {
  readonly claim: string;
  /** How many of the problems that were run it applies to. */
  readonly problems: number;
  readonly misses: string[];
  readonly allowedMisses: number;
  /** Of the ratios, for a goal that has them. */
  readonly mean?: number | null;
  readonly met: boolean;
}

export interface SuiteReport {
  readonly rows: Record<string, Cell>[];
  readonly goals: GoalReport[];
  /** For each method and fallback, the problems on which it ran. */
  readonly steps: Record<string, string[]>;
}

export interface RunOptions {
  readonly filter?: RegExp;
  readonly onRow?: (row: Record<string, Cell>) => void;
}

/** Runs a suite's problems in turn. One that throws is a miss, and does not stop the others. */
export async function runSuite(
  suite: Suite,
  context: Context,
  options: RunOptions = {},
): Promise<SuiteReport> {
  const rows: SuiteReport["rows"] = [];
  const verdicts: { name: string; met: Finding<string>["met"] }[] = [];
  const ran: SuiteReport["steps"] = {};
  for (const { name, run } of suite.cases(context)) {
    if (options.filter && !options.filter.test(name)) continue;
    const started = performance.now();
    const { cells, met, steps }: Finding<string> = await run().then(
      (finding) => ({ ...finding, met: { ...finding.met, runs: true } }),
      (error: unknown) => ({ cells: { fault: String(error) }, met: { runs: false } }),
    );
    const seconds = Math.round((performance.now() - started) / 10) / 100;
    const missed = Object.entries(met).flatMap(([key, value]) => (value === false ? key : []));
    const row = { name, ...cells, seconds, missed: missed.join(", ") };
    rows.push(row);
    verdicts.push({ name, met });
    for (const step of new Set(steps)) ran[step] = [...(ran[step] ?? []), name];
    options.onRow?.(row);
  }

  const all: Suite["goals"] = { runs: { claim: "it is read and runs to its end" }, ...suite.goals };
  const goals = Object.entries(all).map(
    ([key, { claim, allowedMisses: allowed = 0, meanAtMost }]): GoalReport => {
      const judged = verdicts.filter(({ met }) => met[key] !== undefined);
      const goal = { claim: `${key}: ${claim}`, problems: judged.length };
      if (meanAtMost !== undefined) {
        const mean = geometricMean(judged.map(({ met }) => Number(met[key])));
        return { ...goal, misses: [], allowedMisses: 0, mean: rounded(mean), met: mean <= meanAtMost };
      }
      const allowedMisses = typeof allowed === "number" ? allowed : allowed(context, judged.length);
      const misses = judged.filter(({ met }) => !met[key]).map(({ name }) => name);
      return { ...goal, misses, allowedMisses, met: misses.length <= allowedMisses };
    },
  );
  return { rows, goals: goals.filter(({ problems }) => problems > 0), steps: ran };
}

export function formatReport(title: string, { rows, goals, steps }: SuiteReport): string {
  const summary = goals.map(({ claim, problems, misses, allowedMisses, mean, met }) => ({
    goal: claim,
    "holds on":
      mean === undefined ? `${problems - misses.length} of ${problems}` : `mean of ${problems}: ${mean}`,
    "misses allowed": mean === undefined ? allowedMisses : null,
    verdict: met ? "met" : "MISSED",
  }));
  const counts = Object.entries(steps).map(([step, names]) => ({
    step,
    "ran on": names.length,
    "such as": names.slice(0, NAMES_SHOWN).join(", "),
  }));
  const tables = [rows, counts, summary].filter((table) => table.length > 0);
  return `## ${title}\n\n${tables.map(markdownTable).join("\n\n")}\n`;
}
