import { readPoint, readProblem, readValues } from "@sdproj/io";
import { estimateMemory, requireMemory } from "@sdproj/ipm";
import { DEFAULT_TOLERANCE } from "@sdproj/model";
import { loadBackend } from "../backend.js";
import { judgeProgram } from "../check/judge-program.js";
import { judgeStandard } from "../check/judge-standard.js";
import { summaryLines } from "../display/summary-text.js";
import { Terminal } from "../display/terminal.js";
import { checkOneStandardInput, fileReader, naming } from "../files/input.js";
import type { OutputFlags, Settings } from "../flags.js";
import { EXIT_CODES, type Summary } from "../status.js";

/** X, S, a residual and an eigenvalue workspace. */
const CHECK_MATRICES = 4;

export async function check(path: string, solution: string, flags: Settings & OutputFlags): Promise<void> {
  checkOneStandardInput(path, solution);
  const terminal = new Terminal(flags);
  const read = fileReader(flags, terminal.warn);
  const file = await read(path, readProblem);
  const backend = await loadBackend(flags);
  if ("problem" in file) {
    await naming(path, async () => requireMemory(backend, estimateMemory(file.problem, CHECK_MATRICES, 0)));
  }
  const tolerance = flags.tol ?? DEFAULT_TOLERANCE;
  const started = performance.now();
  const verdict = await read(solution, (bytes, options) =>
    "program" in file
      ? judgeProgram(file.program, readValues(bytes, file.program, options), backend, tolerance)
      : judgeStandard(file, readPoint(bytes, file, options), backend, tolerance),
  );
  const seconds = (performance.now() - started) / 1000;
  const summary: Summary = { ...verdict, iterations: 0, seconds, backend: backend.name };
  process.exitCode = EXIT_CODES[summary.status];
  terminal.result(summary, () => summaryLines(summary));
}
