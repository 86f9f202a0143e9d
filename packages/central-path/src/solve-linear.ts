import { verifyCertificate } from "@sdproj/ipm";
import type { Certificate, Problem } from "@sdproj/model";
import { runToEnd } from "./conic/run-to-end.js";
import type { LinearProgram } from "./linear-program.js";
import { checked, type Outcome, refuted, type Setting } from "./outcome.js";
import { REFUTATIONS } from "./rays.js";
import { SOLVED, STOPS } from "./verdict.js";

/** Solves a linear program on the sparse conic core, and judges the answer as one in standard form. */
export async function solveLinear(
  problem: Problem,
  linear: LinearProgram,
  setting: Setting,
): Promise<Outcome> {
  const { backend, monitor } = setting;
  const run = await runToEnd(linear.toConic(), backend, monitor, { phase: "solve", wanted: "solution" });
  const { status } = run;
  if (status === "primal_infeasible" || status === "dual_infeasible") {
    const { X, y } = linear.toPoint(run.point);
    const certificate: Certificate =
      status === "primal_infeasible" ? { kind: "dual_ray", y } : { kind: "primal_ray", X };
    if (verifyCertificate(problem, certificate, backend).valid)
      return refuted(problem, { status, message: REFUTATIONS[status] }, certificate, setting);
  }
  const point = linear.toPoint(run.point);
  monitor.onIterate?.(structuredClone(point));
  const outcome = checked(problem, { status: "optimal", message: SOLVED }, point, setting);
  const { stopped } = monitor;
  return outcome.status !== "optimal" && stopped
    ? { ...outcome, status: stopped, message: STOPS[stopped] }
    : outcome;
}
