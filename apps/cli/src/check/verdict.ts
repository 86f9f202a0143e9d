import type { ProgramCertificate } from "@sdproj/model";
import type { Summary } from "../status.js";

/** What a solution file proves. */
export type Verdict = Omit<Summary, "iterations" | "seconds" | "backend">;

const ERROR_NAMES = [
  "the primal residual",
  "the primal cone violation",
  "the dual residual",
  "the dual cone violation",
  "the duality gap",
  "the complementarity",
];

export function pointVerdict(
  { objective, dualObjective, dimacs }: Pick<Summary, "objective" | "dualObjective" | "dimacs">,
  tolerance: number,
): Verdict {
  const sizes = dimacs.map((error) => Math.abs(error ?? Infinity));
  const worst = Math.max(...sizes);
  const figures = { objective, dualObjective, dimacs };
  if (worst <= tolerance) {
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
