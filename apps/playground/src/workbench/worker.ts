// Reading, solving and drawing all grow with the problem, so all three happen here and the page stays responsive.
import { renderConvergence, renderFigures, renderReport } from "@sdproj/report";
import { type Backend, createWasmBackend, type Progress } from "sdproj";
import { messageOf } from "../dom.js";
import type { Context } from "./job.js";
import { projectFile } from "./project-file.js";
import type { Job, Reply, Request } from "./protocol.js";
import { repairMatrix } from "./repair-matrix.js";

/** Milliseconds between redrawings of the convergence plot, which takes longer than a small problem's iteration. */
const REDRAW_INTERVAL = 200;

let controller: AbortController | undefined;
const reply = (message: Reply): void => self.postMessage(message);

self.onmessage = async ({ data }: MessageEvent<Request>) => {
  if (data.kind === "abort") return controller?.abort();
  controller = new AbortController();
  let backend: Backend | undefined;
  try {
    // WebAssembly's memory never shrinks, so each job has its own.
    backend = await createWasmBackend();
    reply(await perform(data, backend, controller.signal));
  } catch (error) {
    reply({ kind: "error", text: messageOf(error) });
  } finally {
    backend?.dispose();
  }
};

async function perform(job: Job, backend: Backend, signal: AbortSignal): Promise<Reply> {
  const history: Progress[] = [];
  let drawn = -Infinity;
  const onProgress = (step: Progress): void => {
    history.push(step);
    if (performance.now() - drawn < REDRAW_INTERVAL) return;
    const text = `Iteration ${step.iteration} (${step.phase}), ${step.seconds.toFixed(1)} s`;
    reply({ kind: "progress", text, figures: renderConvergence(history) });
    drawn = performance.now();
  };
  const context: Context = {
    options: { backend, signal, onProgress },
    note: (text) => reply({ kind: "note", text }),
  };
  const { stem, claim, files, ...outcome } =
    job.kind === "problem" ? await projectFile(job, context) : await repairMatrix(job, context);

  // A table has no place for a status, so the name must not promise more than the run gave.
  const { status } = outcome.summary;
  const title = `${stem}-${status === "optimal" ? claim : status.replaceAll("_", "-")}`;
  const report = { title, history, ...outcome };
  const page = { label: "Report", suffix: ".html", text: renderReport(report, backend) };
  const downloads = [...files, page].map(({ label, suffix, text }) => ({
    label: `${label} (${suffix.slice(suffix.lastIndexOf("."))})`,
    name: title + suffix,
    content: new Blob([text], { type: "application/octet-stream" }),
  }));
  const text = status === "aborted" ? "Cancelled. This is the best point so far." : "Finished.";
  return { kind: "result", text, figures: renderFigures(report, backend), downloads };
}
