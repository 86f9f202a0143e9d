import type { Context, Suite } from "./suite.js";
import { type Cell, markdownTable } from "./table.js";

export interface GoalReport {
  readonly claim: string;
  /** How many of the problems that were run it applies to. */
  readonly problems: number;
  readonly misses: string[];
  readonly allowedMisses: number;
  readonly met: boolean;
}

export interface SuiteReport {
  readonly rows: Record<string, Cell>[];
  readonly goals: GoalReport[];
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
  const verdicts: { name: string; met: Partial<Record<string, boolean>> }[] = [];
  for (const { name, run } of suite.cases(context)) {
    if (options.filter && !options.filter.test(name)) continue;
    const started = performance.now();
    const { cells, met } = await run().then(
      (finding) => ({ ...finding, met: { ...finding.met, runs: true } }),
      (error: unknown) => ({ cells: { fault: String(error) }, met: { runs: false } }),
    );
    const seconds = Math.round((performance.now() - started) / 10) / 100;
    const missed = Object.entries(met).flatMap(([key, value]) => (value === false ? key : []));
    const row = { name, ...cells, seconds, missed: missed.join(", ") };
    rows.push(row);
    verdicts.push({ name, met });
    options.onRow?.(row);
  }

  const all: Suite["goals"] = { runs: { claim: "it is read and runs to its end" }, ...suite.goals };
  const goals = Object.entries(all).map(([key, { claim, allowedMisses = 0 }]): GoalReport => {
    const judged = verdicts.filter(({ met }) => met[key] !== undefined);
    const misses = judged.filter(({ met }) => !met[key]).map(({ name }) => name);
    const met = misses.length <= allowedMisses;
    return { claim: `${key}: ${claim}`, problems: judged.length, misses, allowedMisses, met };
  });
  return { rows, goals: goals.filter(({ problems }) => problems > 0) };
}

export function formatReport(title: string, { rows, goals }: SuiteReport): string {
  const summary = goals.map(({ claim, problems, misses, allowedMisses, met }) => ({
    goal: claim,
    "holds on": `${problems - misses.length} of ${problems}`,
    "misses allowed": allowedMisses,
    verdict: met ? "met" : "MISSED",
  }));
  return `## ${title}\n\n${markdownTable(rows)}\n\n${markdownTable(summary)}\n`;
}
