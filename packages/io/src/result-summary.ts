import type { ProgramCertificate, SideReport, Status } from "@sdproj/model";

/** The figures of a result file, and of `--json`. Objectives have the file's own sign, and are null where there is no solution. */
export interface ResultSummary {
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

/** Picks a result's figures, leaving its matrices. `sign` turns the solver's objective into the file's. */
export function summarizeResult(result: ResultSummary, sign = 1): ResultSummary {
  const { status, message, iterations, seconds, backend, dimacs, primal, dual, certificate, timings } =
    result;
  const signed = (value?: number | null): number | null =>
    typeof value === "number" && !status.endsWith("_infeasible") ? sign * value + 0 : null;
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
