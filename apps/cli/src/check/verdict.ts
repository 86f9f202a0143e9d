import type { ResultSummary } from "@sdproj/io";
import {
  type ProgramCertificate,
  type ProgramCheck,
  type ProjectionCheck,
  ROW_ALLOWANCE,
} from "@sdproj/model";
import { labelled, summaryLines } from "../display/summary-text.js";
import { magnitude } from "../display/text.js";

/** What a solution file proves. */
export interface Verdict
  extends Omit<ResultSummary, "iterations" | "seconds" | "backend">,
    Partial<RowFigures> {
  readonly projection?: ProjectionCheck;
}

type RowFigures = Pick<ProgramCheck, "rowError" | "worstRow">;

export const NO_POINT: Pick<Verdict, "projection"> = {
  projection: {
    status: "unknown",
    message: "the file holds a proof of infeasibility, not a point",
    evidence: null,
  },
};

const ERROR_NAMES = [
  "the primal residual",
  "the primal cone violation",
  "the dual residual",
  "the dual cone violation",
  "the duality gap",
  "the complementarity",
];

export function pointVerdict(
  figures: Pick<ResultSummary, "objective" | "dualObjective" | "dimacs"> & RowFigures,
  tolerance: number,
): Verdict {
  const { dimacs, rowError, worstRow } = figures;
  const sizes = dimacs.map((error) => Math.abs(error ?? Infinity));
  const worst = Math.max(...sizes);
  if (worst <= tolerance) {
    const allowed = Number((ROW_ALLOWANCE * tolerance).toPrecision(15));
    if (rowError > allowed) {
      const message = `${worstRow} is off by ${apartFrom(rowError, allowed)} of its own terms, above ${allowed.toExponential()}`;
      return { status: "inaccurate", message, ...figures };
    }
    return { status: "optimal", message: `all six DIMACS errors are at most ${tolerance}`, ...figures };
  }
  const name = ERROR_NAMES[sizes.findIndex((size) => !(size < worst))];
  const size = Number.isFinite(worst)
    ? `is ${apartFrom(worst, tolerance)}, above ${tolerance}`
    : "cannot be measured";
  return { status: "inaccurate", message: `${name} ${size}`, ...figures };
}

/** The error with enough digits to show that it exceeds the tolerance. */
function apartFrom(error: number, tolerance: number): string {
  let digits = 1;
  while (Number(error.toExponential(digits)) <= tolerance) digits++;
  return error.toExponential(digits);
}

export function certificateVerdict(
  kind: ProgramCertificate["kind"],
  { valid, message }: { valid: boolean; message: string },
): Verdict {
  const figures = { objective: null, dimacs: ERROR_NAMES.map(() => null), certificate: { kind } };
  if (!valid) return { status: "inaccurate", message: `the certificate fails: ${message}`, ...figures };
  const status = kind.startsWith("primal") ? "dual_infeasible" : "primal_infeasible";
  return { status, message: `the certificate is valid: ${message}`, ...figures };
}

/** The summary, with the check's own findings before its last line. */
export function verdictLines(summary: Verdict & ResultSummary): string[] {
  const { rowError, worstRow, projection } = summary;
  const lines = summaryLines(summary);
  const findings = [
    ...(rowError && worstRow
      ? labelled("worst row", `${magnitude(rowError)} of its terms, in ${worstRow}`)
      : []),
    ...(projection
      ? [...labelled("projection", projection.status), ...labelled("", projection.message)]
      : []),
  ];
  return [...lines.slice(0, -1), ...findings, ...lines.slice(-1)];
}
