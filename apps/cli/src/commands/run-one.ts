import { InputError, type Progress } from "@sdproj/model";
import { loadBackend } from "../backend.js";
import { summaryLines } from "../display/summary-text.js";
import { describeProgress, Terminal } from "../display/terminal.js";
import { checkOneStandardInput, displayName, fileReader } from "../files/input.js";
import { checkOutputs, formatExtension, isSameFile, isStandardOutput, writeOutput } from "../files/output.js";
import type { OutputFlags, Settings } from "../flags.js";
import { idleFlags } from "../idle-flags.js";
import { checkJob, inputsOf, type Job } from "../jobs/job.js";
import { runJob } from "../jobs/run-job.js";
import { createSolver } from "../jobs/solver.js";
import { EXIT_CODES, isInfeasible } from "../status.js";

/** `project`, `solve` and `nearcorr`. */
export async function runOne(
  command: Job["command"],
  file: string,
  flags: Settings & OutputFlags,
): Promise<void> {
  const { out, report } = flags;
  const job: Job = { ...flags, command, file };
  checkJob(job);
  checkOneStandardInput(...inputsOf(job));
  const toStdout = [out, report].filter(isStandardOutput).length;
  if (toStdout > 1) throw new InputError("only one of --out and --report can be -, the standard output");
  // The solution may replace the target, to step from one answer to the next.
  checkOutputs([out, report], [file, job.weights, job.fixed]);
  checkOutputs([report], [job.target]);

  const terminal = new Terminal(flags, toStdout > 0);
  idleFlags(command, flags).forEach(terminal.warn);
  const backend = await loadBackend(job);
  const history: Progress[] = [];
  const outcome = await runJob(job, {
    backend,
    solver: createSolver(backend),
    read: fileReader(job, terminal.warn),
    onProgress(progress) {
      if (report !== undefined) history.push(progress);
      terminal.showProgress(describeProgress(progress));
    },
  }).finally(() => terminal.clearProgress());

  const { summary } = outcome;
  const hasSolution = !isInfeasible(summary.status);
  // Drawn before anything is written, since from then on an interrupt waits for this thread.
  let page: string | undefined;
  if (report !== undefined) {
    const plots = await import("@sdproj/report");
    const title = `sdproj ${command} ${displayName(file)}`;
    page = plots.renderReport({ title, summary, history, ...outcome.drawn(plots) }, backend);
  }
  if (out !== undefined) {
    const replacesTarget = job.target !== undefined && isSameFile(out, job.target);
    const text =
      hasSolution || !replacesTarget
        ? outcome.serialize(formatExtension(out), isStandardOutput(out))
        : undefined;
    if (text === undefined) terminal.note(`there is no solution, so ${out} was not written`);
    else await writeOutput(out, text);
  }
  if (report !== undefined && page !== undefined) await writeOutput(report, page);
  process.exitCode = EXIT_CODES[summary.status];
  terminal.result(summary, () => [
    ...summaryLines(summary, outcome.sides),
    ...(out === undefined && hasSolution
      ? ["", ...outcome.preview(), "", "--out FILE writes the whole solution."]
      : []),
  ]);
}
