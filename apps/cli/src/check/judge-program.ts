import { readProgramWeights, readValues } from "@sdproj/io";
import {
  checkProgram,
  checkProgramProjection,
  type Program,
  type ProgramDuals,
  type ProgramValues,
  projectProgram,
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
  const claimed = { ...point, duals: point.duals ?? (await findDuals(program, point, judge)) };
  const verdict = pointVerdict(checkProgram(program, claimed), tolerance);
  const source = point.duals ? "" : ", with duals found by solving since the file has none";
  const options = { ...judge.limits(), tolerance, target, weights };
  return {
    ...verdict,
    message: verdict.message + source,
    ...(goal && { projection: await checkProgramProjection(program, claimed, solver, backend, options) }),
  };
}

/** Any optimal duals prove any optimal values, and the check trusts neither. */
async function findDuals(program: Program, values: ProgramValues, judge: Judge): Promise<ProgramDuals> {
  const { solver, tolerance } = judge;
  const passes = (duals: ProgramDuals): boolean =>
    pointVerdict(checkProgram(program, { ...values, duals }), tolerance).status === "optimal";
  const { duals } = await solveProgram(program, solver, {
    ...judge.limits(),
    tolerance: DUAL_TOLERANCE_SHARE * tolerance,
  });
  if (!program.quadratic?.length || passes(duals)) return duals;
  // These fit the solver's own Qx, which may be off by the tolerance's square root. A projection's are polished.
  const polished = await projectProgram(program, solver, {
    ...judge.limits(),
    tolerance,
    target: values,
    only: "primal",
  });
  return passes(polished.duals) ? polished.duals : duals;
}
