import { NaturalUnits, type Rescaling, verifyCertificate, worstError } from "@sdproj/ipm";
import type { Point, Problem } from "@sdproj/model";
import { type Candidate, merge } from "./candidate.js";
import { affordsDoubleDouble } from "./cost.js";
import { checked, type Outcome, refuted, type Setting } from "./outcome.js";
import { toConfirm, toSolve, toSolveOnce } from "./plans.js";
import type { Refutation } from "./rays.js";
import { type SearchOptions, search } from "./search.js";
import { isDoubtful, judge, type Verdict } from "./verdict.js";

/** Each point shows the sizes of entries about eight digits further down than the one before. */
const MOST_REPEATS = 2;
/** A repeat aims this much further than the worst row asks for. */
const OVERSHOOT = 0.1;

/**
 * Solves a problem as it is given. If that falls short, it is solved again in units that suit its data or the
 * point that was found, and to a smaller gap if that hid the error of some row.
 */
export async function solveDense(problem: Problem, setting: Setting): Promise<Outcome> {
  const { monitor } = setting;
  const first = await diagnose(problem, {}, setting);
  if ("certificate" in first) return refuted(problem, first, first.certificate, setting);
  let best = checked(problem, first.verdict, first.best.point, setting);
  let tightening = 1;
  for (let round = 0; round < MOST_REPEATS && best.error > monitor.tolerance && !monitor.stopped; round++) {
    const hidesRow = worstError(best.dimacs) <= monitor.tolerance;
    const units = new NaturalUnits(problem);
    const rescaling = (round === 0 && units.byData()) || units.byPoint(best);
    if (hidesRow) tightening *= (OVERSHOOT * monitor.tolerance) / best.error;
    else if (!rescaling) break;
    const next = await repeat(problem, rescaling, tightening, setting);
    if (next && next.error < best.error) best = next;
    else if (!rescaling) break;
  }
  return best;
}

async function repeat(
  problem: Problem,
  rescaling: Rescaling | undefined,
  tightening: number,
  setting: Setting,
): Promise<Outcome | undefined> {
  const { backend, monitor } = setting;
  const restore = (point: Point): Point => rescaling?.restore(point) ?? point;
  const options = { tightening, keepCosts: rescaling !== undefined };
  const found = await monitor.within(restore, () =>
    diagnose(rescaling?.problem ?? problem, options, setting),
  );
  if (!("certificate" in found)) return checked(problem, found.verdict, restore(found.best.point), setting);
  const certificate = rescaling?.restoreCertificate(found.certificate) ?? found.certificate;
  return verifyCertificate(problem, certificate, backend).valid
    ? refuted(problem, found, certificate, setting)
    : undefined;
}

/** The best point or a refutation, with a second search on the whole cone where the first may mislead. */
async function diagnose(
  problem: Problem,
  options: SearchOptions,
  { backend, monitor }: Setting,
): Promise<Refutation | { verdict: Verdict; best: Candidate }> {
  let best = await search(problem, backend, monitor, options, toSolve);
  if ("certificate" in best) return best;

  const curved = problem.blocks.some(({ kind }) => kind === "psd");
  const doubtful = curved && isDoubtful(best, affordsDoubleDouble(problem));
  const spoiltByFace = best.faceReduced && !(best.error <= monitor.tolerance);
  if ((doubtful || spoiltByFace) && !monitor.stopped) {
    const whole = { ...options, reduceFace: false };
    const second = await search(problem, backend, monitor, whole, doubtful ? toConfirm : toSolveOnce);
    if (!("certificate" in second)) best = merge(best, second, monitor.tolerance);
    else if (!best.converged || best.diverges.primal || second.status === "dual_infeasible") return second;
  }
  return { verdict: judge(best, monitor, doubtful && monitor.stopped !== undefined), best };
}
