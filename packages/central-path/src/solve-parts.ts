import {
  independentParts,
  type Part,
  type SplitProblem,
  STATUSES_BY_GRAVITY,
  unlikeParts,
  zeroPoint,
} from "@sdproj/ipm";
import type { Point, Problem } from "@sdproj/model";
import { checked, type Outcome, refuted, type Setting } from "./outcome.js";
import { solveConnected } from "./solve-connected.js";

export async function solveInParts(problem: Problem, setting: Setting): Promise<Outcome> {
  const { monitor } = setting;
  const split = monitor.time("presolve", () => unlikeParts(problem));
  if (split) return solveSplit(problem, split, setting);
  const parts = monitor.time("presolve", () => independentParts(problem));
  return parts ? solveParts(problem, parts, setting) : solveConnected(problem, setting);
}

async function solveSplit(problem: Problem, split: SplitProblem, setting: Setting): Promise<Outcome> {
  const { embed } = split;
  const restore = ({ X, y, S }: Point): Point => ({ X: embed(X), y, S: embed(S) });
  const outcome = await setting.monitor.within(restore, () =>
    solveParts(split.problem, split.parts, setting),
  );
  const { certificate } = outcome;
  if (!certificate) return checked(problem, outcome, restore(outcome), setting);
  const lifted =
    certificate.kind === "primal_ray" ? { ...certificate, X: embed(certificate.X) } : certificate;
  return refuted(problem, outcome, lifted, setting);
}

/** Solves each part by itself. The whole takes the verdict of its worst part. */
async function solveParts(problem: Problem, parts: Part[], setting: Setting): Promise<Outcome> {
  const { monitor } = setting;
  monitor.allowRuns(parts.length);
  const point = zeroPoint(problem);
  let worst: { part: Part; outcome: Outcome } | undefined;
  for (const part of parts) {
    const outcome = await monitor.within(
      (iterate) => part.put(iterate, structuredClone(point)),
      () => solveConnected(part.problem, setting),
    );
    part.put(outcome, point);
    if (!worst || gravity(outcome) > gravity(worst.outcome)) worst = { part, outcome };
    if (outcome.status === "primal_infeasible") break;
  }
  const { part, outcome } = worst as NonNullable<typeof worst>;
  if (outcome.certificate)
    return refuted(problem, outcome, part.liftCertificate(outcome.certificate), setting);
  const whole = checked(problem, outcome, point, setting);
  // Where the parts' objectives cancel, the whole needs a smaller gap than each part does.
  if (outcome.status !== "optimal" || whole.status === "optimal" || monitor.stopped) return whole;
  const joint = await solveConnected(problem, setting);
  return joint.status === "optimal" ? joint : whole;
}

function gravity({ status, pathology }: Outcome): number {
  const isMisleading = pathology !== undefined && pathology !== "dual_unattained";
  return 4 * STATUSES_BY_GRAVITY.indexOf(status) + 2 * Number(isMisleading) + Number(pathology !== undefined);
}
