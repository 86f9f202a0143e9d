import { asDoubles } from "../as-doubles.js";
import { type Domain, unflatten } from "../check/flat-program.js";
import { WorstRow } from "../check/row-error.js";
import { describeStatus } from "../describe-status.js";
import { measureProgram } from "../program/check-program.js";
import type { ProgramCertificate, ProgramResult } from "../program/program.js";
import { senseSign } from "../program/shape.js";
import { crossedBounds } from "../program/verdict.js";
import { verifyProgramCertificate } from "../program/verify-certificate.js";
import type { SideReport } from "../result.js";
import type { ConicResult } from "./conic.js";
import type { LoweredProgram } from "./lowered-program.js";
import { clamp } from "./lowering-loops.js";

const DIVERGING =
  "It is optimal to the tolerance only: the iterates kept growing, so an exact optimum may not exist.";

/** A conic result in the program's terms. A status stands only if it holds on the program's own data. */
export function lift(lowered: LoweredProgram, conic: ConicResult, tolerance: number): ProgramResult {
  const { valid, layout } = lowered;
  const { program } = valid;
  const { iterations, seconds, timings, backend, steps, nearest } = conic;
  const certificate = liftCertificate(lowered, conic);
  const y = lowered.flatDuals(conic.z);
  const measure = (x: Float64Array) => {
    const worst = new WorstRow(tolerance);
    const measured = measureProgram(valid, x, y, worst);
    const isAccurate =
      worst.error <= tolerance && measured.dimacs.every((error) => Math.abs(error) <= tolerance);
    return { x, measured, isAccurate };
  };
  const values = layout.unfold(asDoubles(conic.x, lowered.problem.q.length));
  // Users count on their bounds exactly, but a large coefficient can make even that small a move break a row.
  const clamped = measure(certificate ? values : withinBounds(valid.flat.variables, values));
  const { x, measured, isAccurate } =
    clamped.isAccurate || conic.status !== "optimal" || clamped.x === values ? clamped : measure(values);
  const isProven = certificate && verifyProgramCertificate(program, certificate, tolerance).valid;

  let { status, message } = conic;
  if (certificate && !isProven) {
    status = "inaccurate";
    message =
      "The problem appears to be infeasible or unbounded, but the proof does not hold in double precision.";
  } else if (status === "optimal" && !isAccurate) {
    status = "inaccurate";
    message = describeStatus(status);
  } else if (status === "primal_infeasible") message = crossedBounds(program) ?? message;
  else if (status === "optimal" && conic.diverging) message += ` ${DIVERGING}`;
  const judge = (side: SideReport): SideReport => {
    const isRefuted = (side.status === "optimal" && !isAccurate) || (certificate && !isProven);
    return isRefuted ? { ...side, status: "inaccurate" } : side;
  };
  const sign = senseSign(program);
  const { scalars, matrices } = unflatten(program, x);
  const { objective, dualObjective, dimacs, reducedCosts } = measured;
  const duals = lowered.duals(y, sign);
  const result: ProgramResult = {
    status,
    message,
    scalars,
    matrices,
    duals,
    objective,
    dualObjective,
    dimacs,
    reducedCosts,
    iterations,
    seconds,
    timings,
    backend,
  };
  if (isProven) result.certificate = certificate;
  if (conic.primal) result.primal = judge(conic.primal);
  if (conic.dual) result.dual = judge(conic.dual);
  if (steps) result.steps = steps;
  if (nearest) {
    result.nearest = {
      duals: lowered.duals(lowered.flatDuals(nearest.rows), 1),
      ...(conic.dual && { exposing: lowered.duals(lowered.flatDuals(nearest.exposing), sign) }),
      ...(lowered.problem.P && { quadratic: nearest.quadratic.slice(0, program.scalars.length) }),
    };
  }
  return result;
}

/** x itself, if it is. */
function withinBounds({ lower, upper }: Domain, x: Float64Array): Float64Array {
  const clamped = x.slice();
  return clamp(x.length, lower, upper, clamped) ? clamped : x;
}

function liftCertificate(
  lowered: LoweredProgram,
  { status, x, z }: ConicResult,
): ProgramCertificate | undefined {
  if (status === "primal_infeasible")
    return { kind: "dual_ray", duals: lowered.duals(lowered.flatDuals(z), 1) };
  if (status !== "dual_infeasible") return undefined;
  return { kind: "primal_ray", ...unflatten(lowered.valid.program, lowered.layout.unfold(x)) };
}
