import { readProgramWeights, readValues } from "@sdproj/io";
import {
  checkProgram,
  checkProgramProjection,
  type Program,
  solveProgram,
  verifyProgramCertificate,
} from "@sdproj/model";
import { type Judge, requirePoint } from "./judge.js";
import { certificateVerdict, NO_POINT, pointVerdict, type Verdict } from "./verdict.js";

/** Duals that are found here must leave most of the tolerance to the values under test. */
const DUAL_TOLERANCE_SHARE = 0.01;

export async function judgeProgram(program: Program, solution: string, judge: Judge): Promise<Verdict> {
  const { read, solver, backend, tolerance, goal } = judge;
  const { certificate, ...point } = await read(solution, (bytes, options) =>
    readValues(bytes, program, options),
  );
  const target = await read(goal?.target, (bytes, options) =>
    requirePoint(readValues(bytes, program, options)),
  );
  const weights = await read(goal?.weights, (bytes, options) => readProgramWeights(bytes, program, options));
  if (certificate) {
    const verdict = certificateVerdict(
      certificate.kind,
      verifyProgramCertificate(program, certificate, tolerance),
    );
    return { ...verdict, ...(goal && NO_POINT) };
  }
  // Any optimal duals prove any optimal values, and the check trusts neither.
  const found = point.duals
    ? undefined
    : await solveProgram(program, solver, { ...judge.limits(), tolerance: DUAL_TOLERANCE_SHARE * tolerance });
  const claimed = { ...point, duals: point.duals ?? found?.duals };
  const verdict = pointVerdict(checkProgram(program, claimed), tolerance);
  const source = found ? ", with duals found by solving since the file has none" : "";
  const options = { ...judge.limits(), tolerance, target, weights };
  return {
    ...verdict,
    message: verdict.message + source,
    ...(goal && { projection: await checkProgramProjection(program, claimed, solver, backend, options) }),
  };
}
