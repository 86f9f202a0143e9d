import type { ResultSummary } from "@sdproj/io";
import type { Backend } from "@sdproj/linalg";
import {
  InputError,
  type Progress,
  type ProjectOptions,
  type SolveOptions,
  type Solver,
} from "@sdproj/model";
import type * as report from "@sdproj/report";
import type { ReadFile } from "../files/input.js";
import type { Text } from "../files/output.js";
import { flagOf, type Settings } from "../flags.js";

/** One run, as a plain value that can go to another thread or machine. */
export interface Job extends Settings {
  readonly command: "project" | "solve" | "nearcorr";
  readonly file: string;
}

/** What a job runs on. */
export interface Context {
  readonly backend: Backend;
  readonly solver: Solver;
  readonly read: ReadFile;
  readonly onProgress?: (progress: Progress) => void;
}

/** A finished job. What only some runs need is made on demand. */
export interface Outcome {
  readonly summary: ResultSummary;
  /** What the user calls the primal and the dual side, in a problem that has an objective. */
  readonly sides?: readonly [primal: string, dual: string];
  /** The usual extension of this kind of solution. */
  readonly extension: string;
  /** The solution, in the format that a file's extension asks for, if there is anything to write. */
  serialize(extension: string, toTerminal?: boolean): Text | undefined;
  /** Lines that show the solution, or as much of it as fits on a screen. */
  preview(): string[];
  drawn(plots: typeof report): Pick<report.Report, "matrices">;
}

const LIN_FLAGS = ["linP", "linBeta", "linDelta", "linTheta"] as const;
/** The settings that only some commands have a use for. */
const OWN_SETTINGS: Record<Job["command"], readonly (keyof Settings)[]> = {
  project: ["relax", "target", "weights", "ignore", "norm", "within", "method", "only", ...LIN_FLAGS],
  solve: ["relax"],
  nearcorr: ["weights", "fixed", "minEigenvalue", "covariance", "keepVariances"],
};

/** Refuses flags that would be ignored in silence. */
export function checkJob(job: Job): void {
  for (const key of Object.values(OWN_SETTINGS).flat()) {
    if (job[key] === undefined) continue;
    const flag = flagOf(key);
    if (!OWN_SETTINGS[job.command].includes(key))
      throw new InputError(`${flag} does not apply to ${job.command}`);
    if (key.startsWith("lin") && job.method !== "lin") throw new InputError(`${flag} needs --method lin`);
  }
  if (isLeastChange(job) && (job.only === "dual" || (job.method ?? "auto") !== "auto"))
    throw new InputError("--norm 1 and --within do not go with --only dual or --method");
}

export function isLeastChange({ norm, within }: Settings): boolean {
  return norm === 1 || within !== undefined;
}

export function inputsOf({ file, target, weights, fixed }: Job): string[] {
  return [file, target, weights, fixed].filter((path) => path !== undefined);
}

export function solveOptions({ tol, maxIterations, timeLimit }: Job, { onProgress }: Context): SolveOptions {
  return { tolerance: tol, maxIterations, timeLimit, onProgress };
}

export function projectOptions(job: Job, context: Context): Omit<ProjectOptions, "target" | "weights"> {
  const { method, only, linP: p, linBeta: beta, linDelta: delta, linTheta: theta } = job;
  const lin = method === "lin" ? { p, beta, delta, theta } : undefined;
  return { ...solveOptions(job, context), method, only, lin };
}
