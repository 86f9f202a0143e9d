import { readProblem, standardToProgram } from "@sdproj/io";
import type { Program, SolveOptions, Solver, Status } from "@sdproj/model";
import type { Summary } from "@sdproj/report";
import { loadBackend } from "../backend.js";
import { describeProgress, Terminal } from "../display/terminal.js";
import { displayName, fileReader, naming } from "../files/input.js";
import { checkOutputs, isStandardOutput, writeOutput } from "../files/output.js";
import type { OutputFlags, Settings } from "../flags.js";
import { idleFlags } from "../idle-flags.js";
import { createSolver } from "../jobs/solver.js";
import { EXIT_CODES } from "../status.js";

export interface Findings {
  /** What --json prints and the report shows. */
  readonly summary: Summary & { readonly status: Status };
  lines(backend: string): string[];
}

/** Runs a command that asks a question about a file's program, and writes no solution. */
export async function examine(
  command: "range" | "conflict",
  path: string,
  flags: Settings & OutputFlags,
  ask: (program: Program, solver: Solver, limits: Omit<SolveOptions, "onIterate">) => Promise<Findings>,
): Promise<void> {
  const { report } = flags;
  checkOutputs([report], [path]);
  const terminal = new Terminal(flags, isStandardOutput(report));
  idleFlags(command, flags).forEach(terminal.warn);
  const file = await fileReader(flags, terminal.warn)(path, readProblem);
  const backend = await loadBackend(flags);
  const findings = await naming(path, () =>
    ask("program" in file ? file.program : standardToProgram(file), createSolver(backend), {
      tolerance: flags.tol,
      maxIterations: flags.maxIterations,
      timeLimit: flags.timeLimit,
      onProgress: (progress) => terminal.showProgress(describeProgress(progress)),
    }),
  ).finally(() => terminal.clearProgress());
  const summary = { ...findings.summary, backend: backend.name };
  if (report !== undefined) {
    const { renderReport } = await import("@sdproj/report");
    const title = `sdproj ${command} ${displayName(path)}`;
    await writeOutput(report, renderReport({ title, summary, history: [], matrices: [] }, backend));
  }
  process.exitCode = EXIT_CODES[summary.status];
  terminal.result(summary, () => findings.lines(backend.name));
}
