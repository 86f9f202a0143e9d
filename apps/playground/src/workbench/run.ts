import { element, setText } from "../dom.js";
import type { Download, Job, Reply, Request } from "./protocol.js";

/** Each job has a worker of its own, and so gives back all its memory when it ends. */
let worker: Worker | undefined;

/** Starts a job in place of any earlier one, and shows its progress and its result. */
export function run(title: string, job: Job): void {
  worker?.terminate();
  const own = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  worker = own;
  own.onmessage = ({ data }: MessageEvent<Reply>) => worker === own && receive(data);
  own.onerror = ({ message }) =>
    receive({ kind: "error", text: message || "The solver could not be loaded." });
  own.postMessage(job satisfies Request);

  // An abort waits for the iteration to end, which on a large problem is longer than some will wait.
  const cancel = element("cancel");
  cancel.textContent = "Cancel";
  cancel.onclick = () => {
    own.postMessage({ kind: "abort" } satisfies Request);
    cancel.textContent = "Stop now, with no result";
    cancel.onclick = () => finish("Stopped.");
  };

  for (const id of ["notes", "error", "figures"]) setText(id, "");
  offer([]);
  setText("run-title", title);
  setText("progress", "Reading…");
  showBusy(true);
  element("run").hidden = false;
  element("run-title").focus({ preventScroll: true });
  element("run").scrollIntoView({ block: "start" });
}

function receive(reply: Reply): void {
  if (reply.kind === "note") {
    element("notes").append(Object.assign(document.createElement("li"), { textContent: reply.text }));
  } else if (reply.kind === "error") {
    setText("error", reply.text);
    finish("");
  } else {
    element("figures").innerHTML = reply.figures;
    if (reply.kind === "progress") setText("progress", reply.text);
    else {
      offer(reply.downloads);
      finish(reply.text);
    }
  }
}

function finish(text: string): void {
  worker?.terminate();
  worker = undefined;
  setText("progress", text);
  showBusy(false);
}

function showBusy(busy: boolean): void {
  for (const id of ["busy", "cancel"]) element(id).hidden = !busy;
  element("run").ariaBusy = String(busy);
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
