import { element, setText } from "../dom.js";
import type { Download, Job, Reply, Request } from "./protocol.js";
// Inline, so that a page that has loaded can start a solver without the network.
import SolverWorker from "./worker.ts?worker&inline";

/** The readers advise flags of the command line, for which the page has controls. */
const ADVICE = /(?:use )?(?:the \w+ option \()?--(relax|covariance)\)?/g;
const CONTROLS: Record<string, string> = {
  relax: "choose “Relax integer variables”",
  covariance: "choose “Covariances”",
};

let state: "idle" | "running" | "cancelling" = "idle";
let worker: Worker | undefined = startWorker();

function startWorker(): Worker {
  const own = new SolverWorker();
  own.onmessage = ({ data }: MessageEvent<Reply>) => worker === own && receive(data);
  own.onerror = ({ message }) => {
    if (worker !== own) return;
    stopWorker();
    if (state !== "idle") fail(message || "The solver could not be loaded.");
  };
  return own;
}

function stopWorker(): void {
  worker?.terminate();
  worker = undefined;
}

/** Starts a job in place of any earlier one, and shows its progress and its result. */
export function run(title: string, job: Job): void {
  if (state !== "idle") stopWorker();
  worker ??= startWorker();
  worker.postMessage(job satisfies Request);

  for (const id of ["notes", "error", "figures"]) setText(id, "");
  offer([]);
  setText("run-title", title);
  element("relax-now").hidden = true;
  element("run").hidden = false;
  enter("running", "Reading…");
  element("run-title").focus({ preventScroll: true });
  element("run").scrollIntoView({ block: "start" });
}

/** An abort waits for the iteration to end, which may be longer than some will wait. A second press does not. */
export function cancel(): void {
  if (state === "running") {
    worker?.postMessage({ kind: "abort" } satisfies Request);
    enter("cancelling", "Cancelling…");
  } else if (state === "cancelling") {
    stopWorker();
    enter("idle", "Stopped.");
  }
}

export function addNote(text: string): void {
  element("notes").append(Object.assign(document.createElement("li"), { textContent: text }));
}

function receive(reply: Reply): void {
  if (reply.kind === "note") addNote(inPageTerms(reply.text));
  else if (reply.kind === "error") fail(reply.text);
  else {
    element("figures").innerHTML = reply.figures;
    if (reply.kind === "result") {
      offer(reply.downloads);
      enter("idle", reply.text);
    } else if (state === "running") setText("progress", reply.text);
  }
}

function fail(message: string): void {
  setText("error", inPageTerms(message));
  element("relax-now").hidden = !message.includes("--relax");
  enter("idle", "");
}

function inPageTerms(message: string): string {
  return message.replace(ADVICE, (_, flag: string) => CONTROLS[flag]);
}

function enter(next: typeof state, progress: string): void {
  state = next;
  const [button, isIdle] = [element("cancel"), next === "idle"];
  // A hidden button would drop the focus, and send the keyboard back to the top of the page.
  if (isIdle && document.activeElement === button) element("run-title").focus({ preventScroll: true });
  button.textContent = next === "cancelling" ? "Stop now, with no result" : "Cancel";
  button.hidden = element("busy").hidden = isIdle;
  // Not on anything around the progress line, which a screen reader would then hold back.
  element("figures").ariaBusy = String(!isIdle);
  setText("progress", progress);
}

function offer(downloads: readonly Download[]): void {
  const list = element("downloads");
  for (const link of list.querySelectorAll("a")) URL.revokeObjectURL(link.href);
  list.replaceChildren(
    ...downloads.map(({ label, name, content }) =>
      Object.assign(document.createElement("a"), {
        className: "button",
        textContent: label,
        download: name,
        href: URL.createObjectURL(content),
      }),
    ),
  );
}
