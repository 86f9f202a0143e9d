import { Worker } from "node:worker_threads";
import { connect, type WorkerSolver } from "./client.js";

export type { WorkerSolver };

/** A solver on a thread of its own, which starts on first use and keeps no process alive while idle. */
export function createWorkerSolver(): WorkerSolver {
  return connect((onReply, onCrash) => {
    // The parent's flags may not suit a file: under --input-type a worker refuses to start.
    const worker = new Worker(new URL("./node-thread.js", import.meta.url), { execArgv: [] });
    worker.on("message", onReply);
    worker.on("error", onCrash);
    worker.on("exit", (code) => onCrash(new Error(`the worker stopped with code ${code}`)));
    return {
      post: (request) => worker.postMessage(request),
      setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
      terminate: () => void worker.terminate(),
    };
  });
}
