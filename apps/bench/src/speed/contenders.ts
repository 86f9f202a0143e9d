import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { InputError } from "@sdproj/model";
import type { BackendName } from "../backend.js";

/** What a solver says of its own run. */
export interface Outcome {
  readonly status: string;
  readonly iterations?: number;
  /** The worst DIMACS error. */
  readonly error?: number;
  readonly objective?: number;
  /** Whether the point or certificate passed a check. */
  readonly passes?: boolean;
  /** The time inside the solver, where it is known. If calls were repeated, the first one's is apart. */
  readonly solverSeconds?: number;
  readonly firstSeconds?: number;
  /** Ours alone: seconds by phase. */
  readonly timings?: Record<string, number>;
}

/** A program that solves a file. */
export interface Contender {
  readonly name: string;
  readonly threads: number;
  /** The seconds that it gets beyond the time limit, because it keeps the limit itself and does more than solve. */
  readonly grace?: number;
  /** The command line. With `thorough`, it may do extra work to report its errors. */
  command(file: string, folder: string, thorough: boolean): string[];
  read(output: string): Outcome;
}

export interface Peer extends Contender {
  readonly program: string;
  readonly debianPackage: string;
}

function worst(errors: readonly (string | number)[]): number | undefined {
  return errors.length > 0 ? Math.max(...errors.map((error) => Math.abs(Number(error)))) : undefined;
}

export function csdp(threads: number): Peer {
  return {
    name: "CSDP",
    program: "csdp",
    debianPackage: "coinor-csdp",
    threads,
    command: (file) => ["csdp", file],
    read: (output) => ({
      status: /^(Success|Partial Success|Failure)/m.exec(output)?.[1].toLowerCase() ?? "failed",
      iterations: Number([...output.matchAll(/^Iter: *(\d+)/gm)].at(-1)?.[1]),
      error: worst(/^DIMACS error measures: (.*\S)/m.exec(output)?.[1].split(/ +/) ?? []),
    }),
  };
}

/** SDPA's defaults, except that it prints no solution: nor do the others. */
const SDPA_PARAMETERS = "100 1e-7 1e2 2 -1e5 1e5 0.1 0.2 0.9 1e-7 NOPRINT NOPRINT NOPRINT %+10.16e".split(
  " ",
);

export function sdpa(threads: number): Peer {
  return {
    name: "SDPA",
    program: "sdpa",
    debianPackage: "sdpa",
    threads,
    command(file, folder, thorough) {
      const parameters = join(folder, "param.sdpa");
      writeFileSync(parameters, SDPA_PARAMETERS.map((value) => `${value} ;\n`).join(""));
      const files = ["-ds", file, "-o", join(folder, "sdpa.out"), "-p", parameters];
      return ["sdpa", ...files, "-numThreads", `${threads}`, ...(thorough ? ["-dimacs"] : [])];
    },
    read: (output) => ({
      status: /^phase\.value *= (\w+)/m.exec(output)?.[1] ?? "failed",
      iterations: Number(/Iteration = (\d+)/.exec(output)?.[1]),
      error: worst(Array.from(output.matchAll(/^err\d = (\S+)/gm), (match) => match[1])),
    }),
  };
}

export function isInstalled({ program }: Peer): boolean {
  return spawnSync(program, { stdio: "ignore" }).error === undefined;
}

/** What our programs print. */
interface Printed extends Partial<Outcome> {
  readonly dimacs?: number[];
  readonly seconds?: number;
  readonly calls?: number[];
}

/** The last line of JSON. Empty if there is none, or if the process was ended within it. */
export function lastJson(output: string): Printed {
  try {
    return JSON.parse(output.split("\n").findLast((line) => line.startsWith("{")) ?? "");
  } catch {
    return {};
  }
}

/** The built command line, as users run it. */
export function sdproj(action: "solve" | "project", backend: BackendName, threads: number): Contender {
  const program = join(
    dirname(createRequire(import.meta.url).resolve("@sdproj/cli/package.json")),
    "dist/sdproj.js",
  );
  if (!existsSync(program)) throw new InputError("the command line is not built: use npm run bench");
  const flags = ["--backend", backend, "--threads", `${threads}`, "--json", "--quiet"];
  return {
    name: backend,
    threads,
    command: (file) => [process.execPath, program, action, file, ...flags],
    read(output) {
      const { status = "failed", iterations, objective, dimacs = [], seconds, timings } = lastJson(output);
      return { status, iterations, objective, error: worst(dimacs), solverSeconds: seconds, timings };
    },
  };
}
