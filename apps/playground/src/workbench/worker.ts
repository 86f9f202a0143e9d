// Reading, solving and drawing all grow with the problem, so all three happen here and the page stays responsive.
import { renderConvergence, renderFigures, renderReport } from "@sdproj/report";
import { defaultBackend, type Progress } from "sdproj";
import { messageOf } from "../dom.js";
import { type Context, projectFile, repairCorrelation } from "./jobs.js";
import type { Job, Reply, Request } from "./protocol.js";

/** Milliseconds between redrawings of the convergence plot, which takes longer than a small problem's iteration. */
const REDRAW_INTERVAL = 200;

const controller = new AbortController();
const reply = (message: Reply): void => self.postMessage(message);

self.onmessage = ({ data }: MessageEvent<Request>) => {
  if (data.kind === "abort") controller.abort();
  else perform(data).catch((error) => reply({ kind: "error", text: messageOf(error) }));
};

async function perform(job: Job): Promise<void> {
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
    options: { signal: controller.signal, onProgress },
    note: (text) => reply({ kind: "note", text }),
  };
  const { stem, files, ...outcome } =
    job.kind === "problem"
      ? await projectFile(job.file, context)
      : await repairCorrelation(job.text, context);

  const report = { title: stem, history, ...outcome };
  const backend = await defaultBackend();
  const page = { label: "Report", extension: "html", text: renderReport(report, backend) };
  const downloads = [...files, page].map(({ label, extension, text }) => ({
    label: `${label} (.${extension})`,
    name: `${stem}.${extension}`,
    content: new Blob([text], { type: "application/octet-stream" }),
  }));
  const text =
    outcome.summary.status === "aborted" ? "Cancelled. This is the best point so far." : "Finished.";
  reply({ kind: "result", text, figures: renderFigures(report, backend), downloads });
}
