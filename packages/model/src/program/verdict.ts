import { show } from "../checks.js";
import { describeStatus } from "../describe-status.js";
import { ESTIMATE_ALLOWANCE } from "../options.js";
import type { SideReport, SolveResult, Status } from "../result.js";
import type { Program, ProgramResult } from "./program.js";
import { interval } from "./shape.js";
import { verifyProgramCertificate } from "./verify-certificate.js";

type Measured = Pick<ProgramResult, "dimacs" | "primal" | "dual" | "certificate">;

/** The least tolerance that a result's errors and estimates meet. */
export function largestError({ dimacs, primal, dual }: Measured): number {
  const estimates = [primal, dual].map(
    (side) => (side ? (side.errorEstimate ?? Infinity) : 0) / ESTIMATE_ALLOWANCE,
  );
  return Math.max(...dimacs.map(Math.abs), ...estimates);
}

/**
 * The statuses and the message in the program's terms. `optimal` has to hold on the program's own data too. A run
 * that `wasFiner` than the user asked for may miss its own tolerance and still meet the user's.
 */
export function verdict(
  program: Program,
  form: "primal" | "dual",
  standard: SolveResult,
  measured: Measured,
  tolerance: number,
  wasFiner: boolean,
): Pick<ProgramResult, "status" | "message" | "primal" | "dual" | "certificate"> {
  const { certificate } = measured;
  const isRefuted = certificate && !verifyProgramCertificate(program, certificate, tolerance).valid;
  const translate = <T extends string>(status: T, isAccurate: boolean): T | Status => {
    if (status === "optimal" || (wasFiner && status === "inaccurate"))
      return isAccurate ? "optimal" : "inaccurate";
    if (isRefuted && status.endsWith("infeasible")) return "inaccurate";
    if (form === "primal" || !status.endsWith("infeasible")) return status;
    return status === "primal_infeasible" ? "dual_infeasible" : "primal_infeasible";
  };
  const sides: { primal?: SideReport; dual?: SideReport } = {};
  for (const key of ["primal", "dual"] as const) {
    const side = measured[key];
    const isAccurate = largestError({ dimacs: measured.dimacs, [key]: side }) <= tolerance;
    if (side) sides[key] = { ...side, status: translate(side.status, isAccurate) };
  }
  const status = translate(standard.status, largestError(measured) <= tolerance);
  const words = [
    (status === "primal_infeasible" && crossedBounds(program)) ||
      describeStatus(status, Boolean(sides.primal ?? sides.dual)),
  ];
  if (sides.primal?.status === "unattained") words.push("No point appears to attain the optimum.");
  if (sides.dual?.status === "unattained") words.push("There appear to be no optimal duals.");
  const isUnexplained = words.length === 1 && (status === "inaccurate" || status === "stalled");
  if (isUnexplained && standard.status === status) {
    const variables = form === "primal" ? "X" : "y";
    words.push(`In the standard form, where ${variables} holds the variables: ${standard.message}`);
  }
  return { status, message: words.join(" "), ...sides, ...(isRefuted && { certificate: undefined }) };
}

export function crossedBounds({ scalars, constraints }: Program): string | undefined {
  for (const item of [...scalars, ...constraints.filter((constraint) => constraint.kind === "linear")]) {
    const [lower, upper] = interval(item);
    if (lower > upper)
      return `The lower bound of ${show(item.name)}, ${lower}, is above its upper bound, ${upper}.`;
  }
  return undefined;
}
