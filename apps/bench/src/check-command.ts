import { accessSync, constants, existsSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "@sdproj/model";
import { Argument, type Command, Option } from "commander";
import { pattern, plantedSize, positiveInteger, positiveNumber } from "./arguments.js";
import { BACKEND_NAMES, type BackendName, createBackend } from "./backend.js";
import { DataFolder } from "./data-folder.js";
import { formatReport, runSuite, type SuiteReport } from "./run-suite.js";
import { SUITES } from "./suites/index.js";
import { type Cell, formatCell } from "./table.js";

const REPORT_VERSION = 1;

interface CheckOptions {
  readonly data?: string;
  readonly filter?: RegExp;
  readonly backend: BackendName;
  readonly threads: number;
  readonly timeLimit?: number;
  readonly seed: number;
  readonly count: number;
  readonly size?: number;
  readonly json?: string;
  readonly quiet?: boolean;
}

export function addCheckCommand(program: Command): void {
  program
    .command("check")
    .description("run suites against their reference values; exits with 1 when a goal is missed")
    .addArgument(new Argument("[suites...]", "default: all").choices(Object.keys(SUITES)))
    .option("--data <folder>", "the reference data")
    .option("--filter <regexp>", "run only the problems whose names match", pattern)
    .addOption(new Option("--backend <name>", "the linear algebra").choices(BACKEND_NAMES).default("wasm"))
    .option("--threads <n>", "the backend's threads", positiveInteger, 1)
    .option("--time-limit <seconds>", "for each call of a solver", positiveNumber)
    .option("--seed <n>", "for the generated problems and the permutations", positiveInteger, 1)
    .option("--count <n>", "how many planted problems", positiveInteger, 240)
    .option("--size <n>", "one size for all the planted programs", plantedSize)
    .option("--json <file>", "also write the tables as JSON")
    .option("--quiet", "print no progress")
    .action(check);
}

async function check(chosen: string[], options: CheckOptions): Promise<void> {
  const { filter, json, seed, count, size, timeLimit } = options;
  if (json) requireWritable(json);
  const backend = await createBackend(options.backend, options.threads);
  const context = { data: new DataFolder(options.data), backend, limits: { timeLimit }, seed, count, size };
  const onRow = options.quiet ? undefined : printProgress;
  const suites: Record<string, SuiteReport> = {};
  for (const name of chosen.length > 0 ? chosen : Object.keys(SUITES)) {
    const report = await runSuite(await SUITES[name](), context, { filter, onRow });
    if (report.rows.length === 0) continue;
    suites[name] = report;
    console.log(formatReport(name, report));
    if (!report.goals.every(({ met }) => met)) process.exitCode = 1;
    // Written after each suite, so that an interrupted run keeps what it finished.
    const header = { format: "sdproj-bench-check", version: REPORT_VERSION, backend: backend.name, seed };
    if (json) writeFileSync(json, `${JSON.stringify({ ...header, suites }, null, 2)}\n`);
  }
  if (Object.keys(suites).length === 0) throw new InputError("no problem was found that matches");
}

function printProgress(row: Record<string, Cell>): void {
  console.error(Object.values(row).map(formatCell).join("  "));
}

function requireWritable(path: string): void {
  try {
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  } catch {
    throw new InputError(`${path} cannot be written`);
  }
}
