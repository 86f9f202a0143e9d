import { hostname } from "node:os";
import { InputError } from "@sdproj/model";
import { name, version } from "../../package.json";
import { beforeInterrupt } from "../interrupts.js";
import { idOf, placeOf } from "./identity.js";
import { type Plan, tasksOf } from "./plan.js";
import type { OnResult, TaskResult } from "./task.js";

/** A worker serves only the batches of its own version, whose lines are then the same as a local run's. */
export const RUNNER = `${name} ${version}`;

/** Milliseconds for which an interrupt waits for the batch to be cancelled. */
const CANCELLING_TIME = 5000;

export function loadQueue(): Promise<typeof import("@sdproj/queue")> {
  return import("@sdproj/queue").catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "MODULE_NOT_FOUND") throw error;
    throw new InputError(
      "--queue needs the package @sdproj/queue beside this one: npm install @sdproj/queue",
    );
  });
}

interface Handlers {
  readonly journal?: string;
  readonly onResult: OnResult;
  readonly onNotice: (message: string) => void;
}

/** Runs a plan on the server's workers. An interrupt cancels it, and after a kill it goes on for the next run. */
export async function runOnQueue(
  url: string,
  plan: Plan,
  { journal, onResult, onNotice }: Handlers,
): Promise<void> {
  const { runTasks } = await loadQueue();
  const controller = new AbortController();
  const { signal } = controller;
  const options = { name: journal && `${hostname()}:${placeOf(journal)}`, signal, onNotice };
  const run = (async () => {
    for await (const outcome of runTasks(url, RUNNER, tasksOf(plan), options)) {
      const { id, order } = outcome.task;
      if ("value" in outcome) await onResult(id, order.job, outcome.value as TaskResult);
      else {
        const summary = {
          status: outcome.isRefused ? "input_error" : "internal_error",
          message: outcome.error,
        } as const;
        // No bytes were solved, so this line does not keep another run from trying.
        await onResult(idOf(order.job, {}, plan.solutions), order.job, { summary, warnings: [] });
      }
    }
  })();
  const withdraw = beforeInterrupt(async () => {
    controller.abort();
    await Promise.race([run, new Promise((resolve) => setTimeout(resolve, CANCELLING_TIME))]);
  });
  // After an interrupt, the signal is about to end the process, and there is nothing to report.
  await run
    .catch((error) => (signal.aborted ? new Promise(() => {}) : Promise.reject(error)))
    .finally(withdraw);
}
