import { type ConicSolver, InputError, type SolveOptions } from "@sdproj/model";
import { defaultBackend } from "../default-backend.js";
import {
  createSolver,
  nearestCorrelation,
  project,
  projectProgram,
  solve,
  solveProgram,
} from "../solvers.js";
import type { Method, Reply, Request } from "./protocol.js";

const METHODS: Record<Method, (input: never, options: SolveOptions) => Promise<unknown>> = {
  solve,
  project,
  solveProgram,
  projectProgram,
  nearestCorrelation,
  solveConic: async (problem, options) => (await conicSolver()).solve(problem, options),
  projectConic: async (problem, options) => (await conicSolver()).project(problem, options),
  rangeConic: async (problem, options) => (await conicSolver()).range(problem, options as never),
};

async function conicSolver(): Promise<ConicSolver> {
  const { conic } = createSolver(await defaultBackend());
  if (!conic) throw new Error("the worker's solver has no conic core");
  return conic;
}

/** The worker's side: returns the handler for its messages. */
export function serve(reply: (reply: Reply) => void): (request: Request) => Promise<void> {
  const running = new Map<number, AbortController>();
  return async (request) => {
    const { id } = request;
    if (request.kind === "abort") return running.get(id)?.abort();

    const controller = new AbortController();
    running.set(id, controller);
    if (request.aborted) controller.abort();
    try {
      const result = await METHODS[request.method](request.input as never, {
        ...request.options,
        signal: controller.signal,
        ...(request.progress && { onProgress: (progress) => reply({ kind: "progress", id, progress }) }),
        ...(request.iterates && { onIterate: (point) => reply({ kind: "iterate", id, point }) }),
      });
      reply({ kind: "result", id, result });
    } catch (error) {
      if (error instanceof InputError) reply({ kind: "input_error", id, message: error.message });
      else reply({ kind: "error", id, error });
    } finally {
      running.delete(id);
    }
  };
}
