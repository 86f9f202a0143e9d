import { describeStatus } from "../describe-status.js";
import { measureProgram } from "../program/check-program.js";
import { reducedCosts } from "../program/evaluate.js";
import type { Program, ProgramCertificate, ProgramResult, ProgramValues } from "../program/program.js";
import { senseSign } from "../program/shape.js";
import { crossedBounds } from "../program/verdict.js";
import { verifyProgramCertificate } from "../program/verify-certificate.js";
import type { SideReport } from "../result.js";
import type { ConicResult } from "./conic.js";
import type { LoweredProgram } from "./lowered-program.js";

const DIVERGING =
  "It is optimal to the tolerance only: the iterates kept growing, so an exact optimum may not exist.";

/** A conic result in the program's terms. A status stands only if it holds on the program's own data. */
export function lift(lowered: LoweredProgram, conic: ConicResult, tolerance: number): ProgramResult {
  const { program, layout } = lowered;
  const { iterations, seconds, timings, backend, steps, nearest } = conic;
  const certificate = liftCertificate(lowered, conic);
  const measure = (values: ProgramValues) => {
    const point = { ...values, duals };
    const measured = measureProgram(program, point);
    const isAccurate = [...measured.dimacs, measured.rowError].every((error) => Math.abs(error) <= tolerance);
    return { point, measured, isAccurate };
  };
  const [values, duals] = [layout.unpack(conic.x), lowered.duals(conic.z, senseSign(program))];
  // Users count on their bounds exactly, but a large coefficient can make even that small a move break a row.
  const clamped = measure(certificate ? values : withinBounds(program, values));
  const { point, measured, isAccurate } =
    clamped.isAccurate || conic.status !== "optimal" ? clamped : measure(values);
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
  const quadratic = program.quadratic?.length
    ? nearest?.quadratic.slice(0, program.scalars.length)
    : undefined;
  return {
    status,
    message,
    ...point,
    objective: measured.objective,
    dualObjective: measured.dualObjective,
    dimacs: measured.dimacs,
    reducedCosts: reducedCosts(program, point.duals, point.scalars),
    ...(isProven && { certificate }),
    ...(conic.primal && { primal: judge(conic.primal) }),
    ...(conic.dual && { dual: judge(conic.dual) }),
    ...(steps && { steps }),
    ...(nearest && {
      nearest: {
        duals: lowered.duals(nearest.rows, 1),
        ...(conic.dual && { exposing: lowered.duals(nearest.exposing, senseSign(program)) }),
        ...(quadratic && { quadratic }),
      },
    }),
    iterations,
    seconds,
    timings,
    backend,
  };
}

function withinBounds(program: Program, { scalars, matrices }: ProgramValues): ProgramValues {
  const clamped = scalars.map((value, k) => {
    const { lower = -Infinity, upper = Infinity } = program.scalars[k];
    return Math.min(Math.max(value, lower), upper);
  });
  return { scalars: clamped, matrices };
}

function liftCertificate(
  lowered: LoweredProgram,
  { status, x, z }: ConicResult,
): ProgramCertificate | undefined {
  if (status === "primal_infeasible") return { kind: "dual_ray", duals: lowered.duals(z, 1) };
  return status === "dual_infeasible" ? { kind: "primal_ray", ...lowered.layout.unpack(x) } : undefined;
}
