import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@sdproj/model";
import { Argument, type Command, Option } from "commander";
import { pattern, plantedSize, positiveInteger, positiveNumber } from "../arguments.js";
import { BACKEND_NAMES, type BackendName, createBackend } from "../backend.js";
import { DataFolder } from "../data-folder.js";
import { CONIC_PEERS, type ConicPeer } from "./conic/solvers.js";
import type { Part, PartReport } from "./part.js";
import { conic } from "./parts/conic.js";
import { growth, million } from "./parts/growth.js";
import { kernels } from "./parts/kernels.js";
import { large } from "./parts/large.js";
import { leak } from "./parts/leak.js";
import { peers } from "./parts/peers.js";
import { project } from "./parts/project.js";
import { scaling } from "./parts/scaling.js";
import { start } from "./parts/start.js";
import { targets } from "./parts/targets.js";
import { threads } from "./parts/threads.js";
import { describeMachine, formatPart } from "./report.js";
import { Runner } from "./runner.js";

const REPORT_VERSION = 1;
const PARTS: Record<string, Part> = {
  peers,
  conic,
  growth,
  million,
  start,
  project,
  targets,
  threads,
  kernels,
  scaling,
  leak,
  large,
};

interface SpeedOptions {
  readonly data?: string;
  readonly filter?: RegExp;
  readonly backends: BackendName[];
  readonly threads: number;
  readonly repeats: number;
  readonly timeLimit: number;
  readonly peers: ConicPeer[];
  readonly python: string;
  readonly size?: number;
  readonly all?: boolean;
  readonly out?: string;
  readonly quiet?: boolean;
}

export function addSpeedCommands(program: Command): void {
  program
    .command("speed")
    .description("measure time and memory, beside other solvers; exits with 1 when a goal is missed")
    .addArgument(new Argument("[parts...]", "default: all").choices(Object.keys(PARTS)))
    .option("--data <folder>", "the reference data")
    .option("--filter <regexp>", "run only the problems or kernels whose names match", pattern)
    .addOption(
      new Option("--backends <names...>", "the linear algebra")
        .choices(BACKEND_NAMES)
        .default(["openblas", "wasm"]),
    )
    .option("--threads <n>", "for every solver", positiveInteger, 1)
    .option("--repeats <n>", "how many runs each median is taken from", positiveInteger, 3)
    .option("--time-limit <seconds>", "for each run", positiveNumber, 600)
    .option("--all", "run all of SDPLIB in the parts peers and project, not twelve problems")
    .addOption(
      new Option("--peers <names...>", "for the part conic").choices(CONIC_PEERS).default(CONIC_PEERS),
    )
    .addOption(
      new Option("--python <program>", "a Python with clarabel, highspy and scipy")
        .env("SDPROJ_PYTHON")
        .default("python3"),
    )
    .option("--size <n>", "the smaller size in the part growth, or the size in million", plantedSize)
    .option("--out <folder>", "also write speed.md, speed.json and profile.svg there")
    .option("--quiet", "print no progress")
    .action(speed);
}

async function speed(chosen: string[], options: SpeedOptions): Promise<void> {
  const { filter, out, threads, repeats } = options;
  if (out) makeFolder(out);
  const [backends, notes] = await loadable(options.backends);
  const runner = new Runner(options.quiet ? undefined : console.error, options.timeLimit);
  if (!runner.measuresMemory)
    notes.push("GNU time is not installed, so memory is not measured. On Debian: apt install time");
  const select = (names: readonly string[]): string[] => names.filter((name) => filter?.test(name) ?? true);
  const context = { ...options, data: new DataFolder(options.data), runner, backends, select };
  const machine = describeMachine();
  let text = `${[`${machine}. Threads: ${threads}. Runs per median: ${repeats}.`, ...notes].join("\n\n")}\n`;
  console.log(text);
  const parts: Record<string, Omit<PartReport, "plots">> = {};
  try {
    for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
      const { plots, ...report } = await PARTS[name](context);
      if ([...Object.values(report.tables), report.goals, report.notes ?? []].flat().length === 0) continue;
      parts[name] = report;
      const section = formatPart(name, report);
      console.log(section);
      text += `\n${section}`;
      if (!report.goals.every(({ met }) => met)) process.exitCode = 1;
      if (!out) continue;
      // Written after each part, so that an interrupted run keeps what it finished.
      const all = {
        format: "sdproj-bench-speed",
        version: REPORT_VERSION,
        machine,
        threads,
        repeats,
        notes,
        parts,
      };
      const files = { ...plots, "speed.md": text, "speed.json": `${JSON.stringify(all, null, 2)}\n` };
      for (const [file, content] of Object.entries(files)) writeFileSync(join(out, file), content);
    }
  } finally {
    runner.dispose();
  }
  if (Object.keys(parts).length === 0) throw new InputError("no problem was found that matches");
}

/** The backends that load here, and why the others do not. */
async function loadable(names: BackendName[]): Promise<[BackendName[], string[]]> {
  const [present, notes]: [BackendName[], string[]] = [[], []];
  for (const name of new Set(names)) {
    try {
      (await createBackend(name)).dispose();
      present.push(name);
    } catch (error) {
      notes.push(`The ${name} backend is left out. ${(error as Error).message}`);
    }
  }
  if (present.length === 0) throw new InputError(notes.join("\n"));
  return [present, notes];
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch {
    throw new InputError(`${path} cannot be made a folder`);
  }
}
