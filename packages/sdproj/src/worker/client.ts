import {
  InputError,
  type Program,
  type ProgramProjectOptions,
  type ProgramResult,
  type ProgramSolveOptions,
  type SolveOptions,
  type Solver,
  validateOptions,
} from "@sdproj/model";
import type { CorrelationOptions, CorrelationResult } from "@sdproj/projector";
import { requireOptions } from "../require-options.js";
import type { Method, Reply, Spawn, Thread } from "./protocol.js";

/** The functions of `sdproj` with the same options, run on another thread with its own WebAssembly backend. */
export interface WorkerSolver extends Solver {
  solveProgram(program: Program, options?: ProgramSolveOptions): Promise<ProgramResult>;
  projectProgram(program: Program, options?: ProgramProjectOptions): Promise<ProgramResult>;
  nearestCorrelation(
    matrix: readonly ArrayLike<number>[],
    options?: CorrelationOptions,
  ): Promise<CorrelationResult>;
  /** Ends the thread at once, frees its memory and rejects unfinished calls. A later call starts a new one. */
  dispose(): void;
}

interface Call extends Pick<SolveOptions, "onProgress" | "onIterate"> {
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export function connect(spawn: Spawn): WorkerSolver {
  const calls = new Map<number, Call>();
  let thread: Thread | undefined;
  let lastId = 0;

  function start(): Thread {
    const started = spawn(receive, (error) => {
      if (thread === started) stop(error);
    });
    return started;
  }

  function stop(error: Error): void {
    thread?.terminate();
    thread = undefined;
    for (const call of calls.values()) call.reject(error);
    calls.clear();
  }

  function receive(reply: Reply): void {
    const call = calls.get(reply.id);
    if (!call) return;
    try {
      if (reply.kind === "progress") call.onProgress?.(reply.progress);
      else if (reply.kind === "iterate") call.onIterate?.(reply.point);
      else if (reply.kind === "result") call.resolve(reply.result);
      else call.reject(reply.kind === "input_error" ? new InputError(reply.message) : reply.error);
    } catch (error) {
      // As on the main thread, a callback that throws ends the run with its error.
      thread?.post({ kind: "abort", id: reply.id });
      calls.delete(reply.id);
      call.reject(error);
    }
  }

  async function send<Result>(method: Method, input: unknown, given: SolveOptions = {}): Promise<Result> {
    const { signal, onProgress, onIterate, ...options } = given;
    validateOptions({ signal, onProgress, onIterate });
    if ("backend" in options) throw new InputError("a backend cannot be sent to a worker, which has its own");
    const id = ++lastId;
    const abort = (): void => thread?.post({ kind: "abort", id });
    const [progress, iterates, aborted] = [!!onProgress, !!onIterate, !!signal?.aborted];
    try {
      thread ??= start();
      thread.post({ kind: "call", id, method, input, options, progress, iterates, aborted });
      thread.setBusy?.(true);
      signal?.addEventListener("abort", abort);
      return (await new Promise((resolve, reject) =>
        calls.set(id, { resolve, reject, onProgress, onIterate }),
      )) as Result;
    } catch (error) {
      const unclonable = error instanceof DOMException && error.name === "DataCloneError";
      throw unclonable ? new InputError(`a worker takes plain data only: ${error.message}`) : error;
    } finally {
      calls.delete(id);
      signal?.removeEventListener("abort", abort);
      thread?.setBusy?.(calls.size > 0);
    }
  }

  const checked =
    (method: Method) =>
    async <Result>(input: unknown, options?: SolveOptions): Promise<Result> =>
      send(method, input, requireOptions(options));

  return {
    solve: checked("solve"),
    project: checked("project"),
    solveProgram: checked("solveProgram"),
    projectProgram: checked("projectProgram"),
    nearestCorrelation: checked("nearestCorrelation"),
    // A Model lowers its program on the caller's thread, and without these would take the standard form.
    conic: {
      solve: (problem, options) => send("solveConic", problem, options),
      project: (problem, options) => send("projectConic", problem, options),
      range: (problem, options) => send("rangeConic", problem, options),
    },
    dispose: () => stop(new Error("the worker was disposed of before the call finished")),
  };
}
