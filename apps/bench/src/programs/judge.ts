import {
  checkProgram,
  DEFAULT_TOLERANCE,
  type Program,
  type ProgramResult,
  verifyProgramCertificate,
} from "@sdproj/model";
import { agrees, type Reference } from "./collections.js";

/** A result as judged from its point or its certificate, trusting none of the numbers that it reports. */
export interface Checked {
  readonly status: string;
  readonly objective?: number;
  /** The largest of the check's errors. */
  readonly error?: number;
  /** Whether the point is optimal, or the certificate valid. */
  readonly passes?: boolean;
}

export function checked(program: Program, result: ProgramResult): Checked {
  const { status, certificate, scalars, matrices, duals } = result;
  if (status.endsWith("_infeasible")) {
    const proves = certificate?.kind.startsWith("primal") ? "dual_infeasible" : "primal_infeasible";
    const fits = certificate !== undefined && status === proves;
    return { status, passes: fits && verifyProgramCertificate(program, certificate).valid };
  }
  const { objective, dimacs, rowError } = checkProgram(program, { scalars, matrices, duals });
  const error = Math.max(rowError, ...dimacs.map((value) => Math.abs(value ?? Number.NaN)));
  return { status, objective, error, passes: error <= DEFAULT_TOLERANCE };
}

type Known = Pick<Reference, "objective"> & Partial<Reference>;

/** A peer's point is not checked, so it is taken to pass. */
export function isSolved(result: Checked, { objective }: Known): boolean {
  return result.passes !== false && agrees(result, objective);
}

/** Whether it claims an optimum or infeasibility that the check or the reference refutes. */
export function isWrong(result: Checked, reference: Known): boolean {
  const { rival } = reference;
  const excused = rival !== undefined && isSolved(result, { objective: rival });
  return agrees(result) && !isSolved(result, reference) && !excused;
}
