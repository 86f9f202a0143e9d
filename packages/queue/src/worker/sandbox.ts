import { type ChildProcess, fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { JobData, Part } from "../protocol.js";

/** Milliseconds for which an idle sandbox keeps its memory and its analysis. */
const IDLE_TIMEOUT = 60_000;

/** A module whose default export runs jobs, and the second argument that it is to get. */
export interface Runner {
  readonly path: string;
  readonly settings?: unknown;
}

export interface Request {
  readonly runner: Runner;
  readonly data: JobData;
  /** The parts that the last job did not have. */
  readonly fresh: Part[];
}

export type Reply = { readonly bytes: Buffer } | { readonly error: string };

/** A file of this package's build, also when this module runs from its source. */
export function builtFile(name: string): string {
  const folder = import.meta.url.endsWith(".ts") ? "../../dist/" : "./";
  return fileURLToPath(new URL(`${folder}${name}.js`, import.meta.url));
}

/**
 * A child process that runs one job at a time. The worker's own thread stays free to renew locks, can stop a job in
 * the middle of a kernel, and outlives one that exhausts the memory.
 */
export class Sandbox {
  private child?: ChildProcess;
  private held = new Set<string>();
  private idle?: NodeJS.Timeout;

  /** `fetch` is asked for the parts that the process lacks. Rejects if the process ends. */
  async run(
    runner: Runner,
    data: JobData,
    fetch: (digest: string) => Promise<Part>,
    signal: AbortSignal,
  ): Promise<Reply> {
    signal.throwIfAborted();
    clearTimeout(this.idle);
    const child = this.child ?? this.start();
    const digests = new Set(Object.values(data.digests));
    const stop = (): void => this.stop();
    signal.addEventListener("abort", stop);
    try {
      const fresh = await Promise.all([...digests].filter((digest) => !this.held.has(digest)).map(fetch));
      if (this.child !== child) throw new Error("its process ended before it began");
      this.held = digests;
      return await exchange(child, { runner, data, fresh });
    } finally {
      signal.removeEventListener("abort", stop);
      this.idle = setTimeout(stop, IDLE_TIMEOUT).unref();
    }
  }

  stop(): void {
    this.child?.kill("SIGKILL");
    this.child = undefined;
  }

  private start(): ChildProcess {
    const { SDPROJ_QUEUE_PASSWORD: _, ...env } = process.env;
    // The parent's flags may not suit a file, as --eval does not.
    const child = fork(builtFile("sandbox-main"), {
      env,
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    const forget = (): void => {
      if (this.child === child) this.stop();
    };
    this.held = new Set();
    this.child = child.on("exit", forget).on("error", forget);
    return child;
  }
}

function exchange(child: ChildProcess, request: Request): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const onExit = (code: number | null, signal: string | null): void =>
      reject(new Error(`its process ended with ${signal ?? `code ${code}`}, perhaps for want of memory`));
    child.once("exit", onExit).once("error", reject);
    child.once("message", (reply: Reply) => {
      child.off("exit", onExit).off("error", reject);
      resolve(reply);
    });
    child.send(request);
  });
}
