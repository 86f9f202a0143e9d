import { deserialize } from "node:v8";
import { InputError, projectProgram, type Solver } from "@sdproj/model";
import { reuseAnalysis } from "@sdproj/projector";
import * as sdproj from "sdproj";
import type { Work } from "../protocol.js";
import { messageOf } from "../waiting.js";
import type { Call, CallOrder, CallReply } from "./job.js";
import { apply } from "./patch.js";

type Functions = Record<Call, (input: never, options: never) => Promise<object>>;

const PLAIN: Functions = {
  solve: sdproj.solve,
  project: sdproj.project,
  solveProgram: sdproj.solveProgram,
  projectProgram: sdproj.projectProgram,
  nearestCorrelation: sdproj.nearestCorrelation,
};

let reusing: Solver | undefined;
let base: { digest: string; value: unknown } | undefined;

/** Runs a job of `runBatch`, in a sandbox. */
export default async function runCall({ order, parts }: Work<CallOrder>): Promise<CallReply> {
  const backend = await sdproj.defaultBackend();
  reusing ??= reuseAnalysis(sdproj.createSolver(backend), backend);
  const solver = reusing;
  const shared: Partial<Functions> = {
    project: solver.project,
    projectProgram: (program, options) => projectProgram(program, solver, options),
  };
  try {
    const { run, sharesInput } = order;
    if (!Object.hasOwn(PLAIN, run) || !parts.base || !parts.own) throw new InputError("this is not a job");
    if (base?.digest !== parts.base.digest)
      base = { digest: parts.base.digest, value: deserialize(parts.base.bytes) };
    const { patch, options } = deserialize(parts.own.bytes);
    const call = (sharesInput && shared[run]) || PLAIN[run];
    return { result: await call(apply(base.value, patch) as never, options as never) };
  } catch (error) {
    return { error: messageOf(error), isInputError: error instanceof InputError };
  }
}
