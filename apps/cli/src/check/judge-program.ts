import type { StoredValues } from "@sdproj/io";
import type { Backend } from "@sdproj/linalg";
import { checkProgram, type Program, solveProgram, verifyProgramCertificate } from "@sdproj/model";
import { createSolver } from "../jobs/solver.js";
import { certificateVerdict, pointVerdict, type Verdict } from "./verdict.js";

/** Duals that are found here must leave most of the tolerance to the values under test. */
const DUAL_TOLERANCE_SHARE = 0.01;

export async function judgeProgram(
  program: Program,
  { certificate, ...point }: StoredValues,
  backend: Backend,
  tolerance: number,
): Promise<Verdict> {
  if (certificate) {
    return certificateVerdict(certificate.kind, verifyProgramCertificate(program, certificate, tolerance));
  }
  if (point.duals) return pointVerdict(checkProgram(program, point), tolerance);
  // Any optimal duals prove any optimal values, and the check trusts neither.
  const { duals } = await solveProgram(program, createSolver(backend), {
    tolerance: DUAL_TOLERANCE_SHARE * tolerance,
  });
  const verdict = pointVerdict(checkProgram(program, { ...point, duals }), tolerance);
  return { ...verdict, message: `${verdict.message}, with duals found by solving since the file has none` };
}
