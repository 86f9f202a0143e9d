import type { ProgramCertificate, SideReport, Status } from "@sdproj/model";

/** What `--json` prints. Objectives have the file's own sign, and are null where there is no solution. */
export interface Summary {
  readonly status: Status;
  readonly message: string;
  readonly objective: number | null;
  readonly dualObjective?: number | null;
  readonly iterations: number;
  readonly seconds: number;
  readonly backend: string;
  readonly dimacs: readonly (number | null)[];
  readonly primal?: SideReport;
  readonly dual?: SideReport;
  readonly certificate?: { readonly kind: ProgramCertificate["kind"] };
  readonly steps?: readonly string[];
  readonly timings?: Record<string, number>;
}

/** Why a job has no summary. */
export interface Failure {
  readonly status: "input_error" | "internal_error";
  readonly message: string;
}

export const EXIT_CODES: Record<(Summary | Failure)["status"], number> = {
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

/** Picks a result's figures, leaving its matrices. `sign` turns the solver's objective into the file's. */
export function summarize(result: Summary, sign = 1): Summary {
  const { status, message, iterations, seconds, backend, dimacs, primal, dual, certificate, timings } =
    result;
  const signed = (value?: number | null): number | null =>
    typeof value === "number" && !isInfeasible(status) ? sign * value + 0 : null;
  return {
    status,
    message,
    objective: signed(result.objective),
    dualObjective: signed(result.dualObjective),
    iterations,
    seconds,
    backend,
    dimacs,
    primal,
    dual,
    certificate: certificate && { kind: certificate.kind },
    steps: result.steps,
    timings,
  };
}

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
