import { assess, type Measurement, type Monitor, measure, zeroPoint } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { Certificate, Point, Problem } from "@sdproj/model";
import type { Verdict } from "./verdict.js";

export interface Setting {
  readonly backend: Backend;
  readonly monitor: Monitor;
}

/** How a solve ended, measured on the problem that it was given. */
export interface Outcome extends Verdict, Point, Measurement {
  /** The least tolerance that the point meets. */
  readonly error: number;
  readonly certificate?: Certificate;
}

/** The point of an infeasible problem is zero: the certificate is the answer. */
export function refuted(
  problem: Problem,
  { status, message }: Verdict,
  certificate: Certificate,
  { backend }: Setting,
): Outcome {
  const point = zeroPoint(problem);
  return { status, message, certificate, ...point, ...measure(problem, point, backend), error: 0 };
}

/** `optimal` stands only if the point passes the check of this problem, row by row. */
export function checked(
  problem: Problem,
  verdict: Verdict,
  { X, y, S }: Point,
  { backend, monitor }: Setting,
): Outcome {
  const { status, message, pathology } = verdict;
  const { rowFault, ...measured } = monitor.time("check", () =>
    assess(problem, { X, y, S }, backend, monitor.tolerance),
  );
  const outcome = { status, message, pathology, X, y, S, ...measured };
  if (status !== "optimal" || measured.error <= monitor.tolerance) return outcome;
  const cause = rowFault ?? `The best point found has errors of up to ${measured.error.toExponential(1)}.`;
  return { ...outcome, status: "inaccurate", message: `The tolerance was not reached. ${cause}` };
}
