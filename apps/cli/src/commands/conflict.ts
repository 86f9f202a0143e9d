import { readProblem, standardToProgram } from "@sdproj/io";
import { findConflict } from "@sdproj/model";
import { loadBackend } from "../backend.js";
import { conflictLines } from "../display/conflict-text.js";
import { describeProgress, Terminal } from "../display/terminal.js";
import { fileReader, naming } from "../files/input.js";
import type { OutputFlags, Settings } from "../flags.js";
import { idleFlags } from "../idle-flags.js";
import { createSolver } from "../jobs/solver.js";
import { EXIT_CODES } from "../status.js";

export async function conflict(path: string, flags: Settings & OutputFlags): Promise<void> {
  const terminal = new Terminal(flags);
  idleFlags("conflict", flags).forEach(terminal.warn);
  const file = await fileReader(flags, terminal.warn)(path, readProblem);
  const backend = await loadBackend(flags);
  const result = await naming(path, () =>
    findConflict("program" in file ? file.program : standardToProgram(file), createSolver(backend), {
      tolerance: flags.tol,
      maxIterations: flags.maxIterations,
      timeLimit: flags.timeLimit,
      onProgress: (progress) => terminal.showProgress(describeProgress(progress)),
    }),
  ).finally(() => terminal.clearProgress());
  const { rows = [], bounds = [], irreducible } = result.conflict ?? {};
  process.exitCode = EXIT_CODES[result.status];
  terminal.result({ ...result, conflict: { rows, bounds, irreducible }, backend: backend.name }, () =>
    conflictLines(result, backend.name),
  );
}
