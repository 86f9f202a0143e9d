import { connect, type WorkerSolver } from "./client.js";

export function createWorkerSolver(): WorkerSolver {
  return connect((onReply, onCrash) => {
    // Bundlers find a worker's file by this exact expression.
    const worker = new Worker(new URL("./web-thread.js", import.meta.url), { type: "module" });
    worker.onmessage = (event) => onReply(event.data);
    worker.onerror = (event) => onCrash(new Error(event.message || "the worker could not be loaded"));
    return { post: (request) => worker.postMessage(request), terminate: () => worker.terminate() };
  });
}
