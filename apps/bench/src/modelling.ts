import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { BUILDS } from "./modelling-builds.js";
import { median, rounded } from "./speed/statistics.js";
import { markdownTable } from "./table.js";

const RUNS = 3;
const WORKER = fileURLToPath(new URL("./modelling-worker.ts", import.meta.url));
const PEER = fileURLToPath(new URL("../python/modelling.py", import.meta.url));

export function addModellingCommand(program: Command): void {
  program
    .command("modelling")
    .description(
      "Times the building of models beside CVXPY, and re-solves after a change, in processor seconds.",
    )
    .option("--python <program>", "a Python with cvxpy", "python3")
    .option("--only <part>", "builds or resolves")
    .action(({ python, only }: { python: string; only?: string }) => {
      if (only !== "resolves") console.log(`Models with a million nonzeros\n\n${builds(python)}\n`);
      if (only !== "builds") console.log(`A portfolio of 500 assets and 50 factors\n\n${resolves()}`);
    });
}

/** The output of a few fresh processes. */
function sample<T>(program: string, args: string[]): T[] {
  return Array.from({ length: RUNS }, () => JSON.parse(execFileSync(program, args, { encoding: "utf8" })));
}

/** The median of each of the worker's figures. */
function ours(kind: string, name: string): (key: string) => number {
  const runs = sample<Record<string, number>>(process.execPath, [...process.execArgv, WORKER, kind, name]);
  return (key) => median(runs.map((run) => run[key]));
}

function builds(python: string): string {
  return markdownTable(
    Object.keys(BUILDS).map((model) => {
      const [program, lowered] = ["program", "lowered"].map((kind) => ours(kind, model)("seconds"));
      const peer = median(sample<number>(python, [PEER, model]));
      return {
        model,
        "to a Program": rounded(program),
        "to the solver": rounded(lowered),
        "CVXPY, to the solver": rounded(peer),
        ratio: rounded(lowered / peer),
      };
    }),
  );
}

function resolves(): string {
  return markdownTable(
    ["cold", "warm"].flatMap((start) =>
      ["cost", "right-hand side", "target"].map((change) => {
        const time = ours(start, change);
        return {
          process: start,
          change,
          "build and first solve": rounded(time("first")),
          "second solve": rounded(time("second")),
          "median re-solve": rounded(time("again")),
          ratio: rounded(time("again") / time("first")),
        };
      }),
    ),
  );
}
