import type { ResultSummary } from "@sdproj/io";
import type { Status } from "@sdproj/model";

/** Why a job has no summary. */
export interface Failure {
  readonly status: "input_error" | "internal_error";
  readonly message: string;
}

export const EXIT_CODES: Record<(ResultSummary | Failure)["status"], number> = {
  optimal: 0,
  internal_error: 1,
  input_error: 2,
  inaccurate: 3,
  primal_infeasible: 4,
  dual_infeasible: 5,
  iteration_limit: 6,
  time_limit: 6,
  stalled: 6,
  aborted: 6,
};

export function isInfeasible(status: Status): boolean {
  return status === "primal_infeasible" || status === "dual_infeasible";
}

export function toFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { status: "internal_error", message: String(error) };
  // By name, since the backends load their own copy of the class.
  if (error.name === "InputError") return { status: "input_error", message: error.message };
  if (isOutOfMemory(error)) {
    return { status: "input_error", message: `the problem is too large: ${error.message}` };
  }
  return { status: "internal_error", message: error.message };
}

function isOutOfMemory(error: NodeJS.ErrnoException): boolean {
  if (error.code === "ERR_WORKER_OUT_OF_MEMORY") return true;
  return error instanceof RangeError && /memory|allocat|Invalid string length/i.test(error.message);
}
