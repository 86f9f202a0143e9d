import { readProblem } from "@sdproj/io";
import { estimateMemory, requireMemory } from "@sdproj/ipm";
import { DEFAULT_TOLERANCE, InputError } from "@sdproj/model";
import { loadBackend } from "../backend.js";
import type { Judge } from "../check/judge.js";
import { judgeProgram } from "../check/judge-program.js";
import { judgeStandard } from "../check/judge-standard.js";
import { verdictLines } from "../check/verdict.js";
import { describeProgress, Terminal } from "../display/terminal.js";
import { checkOneStandardInput, fileReader, naming } from "../files/input.js";
import type { OutputFlags, Settings } from "../flags.js";
import { idleFlags } from "../idle-flags.js";
import { createSolver } from "../jobs/solver.js";
import { EXIT_CODES } from "../status.js";

/** X, S, a residual and an eigenvalue workspace. */
const CHECK_MATRICES = 4;

export async function check(path: string, solution: string, flags: Settings & OutputFlags): Promise<void> {
  const { target, weights, only, timeLimit, maxIterations } = flags;
  if (target === undefined && (weights ?? only) !== undefined)
    throw new InputError(`--${weights === undefined ? "only" : "weights"} needs --target, which may be zero`);
  checkOneStandardInput(path, solution, target, weights);
  const terminal = new Terminal(flags);
  idleFlags("check", flags).forEach(terminal.warn);
  const read = fileReader(flags, terminal.warn);
  const file = await read(path, readProblem);
  const backend = await loadBackend(flags);
  if ("problem" in file) {
    await naming(path, async () => requireMemory(backend, estimateMemory(file.problem, CHECK_MATRICES, 0)));
  } else if (only === "dual")
    throw new InputError("check judges the projection of a program's variables, not its duals");
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  const judge: Judge = {
    read,
    backend,
    solver: createSolver(backend),
    tolerance: flags.tol ?? DEFAULT_TOLERANCE,
    goal:
      target === undefined ? undefined : { target: target === "zero" ? undefined : target, weights, only },
    limits: () => ({
      timeLimit: timeLimit && Math.max(0, timeLimit - elapsed()),
      maxIterations,
      onProgress: (progress) => terminal.showProgress(describeProgress(progress)),
    }),
  };
  const verdict = await ("program" in file
    ? judgeProgram(file.program, solution, judge)
    : judgeStandard(file, solution, judge)
  ).finally(() => terminal.clearProgress());
  const summary = { ...verdict, iterations: 0, seconds: elapsed(), backend: backend.name };
  const isShort = verdict.projection && verdict.projection.status !== "verified";
  process.exitCode = EXIT_CODES[isShort ? "inaccurate" : summary.status];
  terminal.result(summary, () => verdictLines(summary));
}
