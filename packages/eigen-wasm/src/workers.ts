import type { Heap } from "./heap.js";
import { type Instance, STACK_BYTES } from "./kernels.js";

/** A worker's whole program. It is text, so that no bundler has to find a second file. */
const SERVE = `({ module, memory, stack }) => {
  const { exports } = new WebAssembly.Instance(module, { env: { memory, product() {} } });
  exports.__stack_pointer.value = stack;
  exports.serve();
}`;

type Spawn = (job: { module: WebAssembly.Module; memory: WebAssembly.Memory; stack: number }) => void;

/** The little of Node that is used here. */
interface NodeThreads {
  Worker: new (
    source: string,
    options: object,
  ) => { unref(): void; on(event: "error", listener: () => void): void };
}

interface NodeProcess {
  versions?: { node?: string };
  getBuiltinModule?(name: string): NodeThreads;
}

/** Reached without an import that a browser build would trip on. Node has `getBuiltinModule` from 20.16 and 22.3. */
async function nodeThreads(name = "node:worker_threads"): Promise<NodeThreads | undefined> {
  const { process } = globalThis as { process?: NodeProcess };
  if (process?.getBuiltinModule || !process?.versions?.node) return process?.getBuiltinModule?.(name);
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name).catch(() => undefined);
}

/** A worker that fails to start takes no tasks, and the others do its share. */
function ignoreFailure(): void {}

async function spawner(): Promise<Spawn | undefined> {
  const threads = await nodeThreads();
  if (threads) {
    const source = `(${SERVE})(require("node:worker_threads").workerData)`;
    return (workerData) => {
      // The host's flags and preloads would only slow the start.
      const worker = new threads.Worker(source, { eval: true, workerData, execArgv: [], env: {} });
      worker.on("error", ignoreFailure);
      worker.unref();
    };
  }
  // Other pages may have shared memory, but may not send it to a worker.
  if (!globalThis.crossOriginIsolated || typeof Worker === "undefined") return undefined;
  return (job) => {
    const source = `onmessage = ({ data }) => { (${SERVE})(data); close(); }`;
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    new Worker(url).postMessage(job);
    URL.revokeObjectURL(url);
  };
}

/** Stops the workers of a backend that was dropped without `dispose`, since they hold its memory. */
const abandoned = new FinalizationRegistry<() => void>((stop) => stop());

/** Starts up to `wanted` - 1 workers, which join in when they are ready. Returns the number of threads. */
export async function startThreads(
  { module, memory, kernels, shared }: Instance,
  heap: Heap,
  wanted: number,
): Promise<number> {
  const spawn = shared && wanted > 1 ? await spawner() : undefined;
  if (!spawn) return 1;
  let threads = 1;
  try {
    for (; threads < wanted; threads++) spawn({ module, memory, stack: heap.allocate(STACK_BYTES).end });
  } catch {
    // The host forbids workers, or has no room for more. Those that started are enough.
  }
  kernels.useThreads(threads, !("document" in globalThis));
  abandoned.register(heap, kernels.stopThreads);
  return threads;
}
