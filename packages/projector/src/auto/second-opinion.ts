import type { Problem } from "@sdproj/model";
import { countedNorm, relativeError, type Side, sideOf } from "../aim.js";
import type { Job } from "../job.js";
import { pathOpinion } from "../project-by-path.js";
import { type Findings, isAccurate, isSolved, measured, type Opinion } from "../report.js";

/** The most operations that an iteration of the second opinion may take. */
const AFFORDABLE = 5e8;
/** Two answers contradict each other when they differ by this many times their estimates together. */
const CONTRADICTION = 10;
/** Within this many times the path's estimate, the difference may well be all the path's own error. */
const CONFIRMATION = 3;

/** Asks the regularized path, which reads no ranks, about each side that the faces left in doubt. */
export async function secondOpinion(job: Job, first: Opinion, sides: Side[]): Promise<Opinion> {
  if (pathCost(job.problem) > AFFORDABLE) return first;
  let opinion = first;
  for (const side of sides) {
    const finding = opinion.findings[side];
    const settled = isAccurate(job, finding) && (isSolved(job, opinion.point) || !sides.includes("dual"));
    if (!settled && !job.monitor.stopped) opinion = weigh(job, side, opinion, await pathOpinion(job, [side]));
  }
  return opinion;
}

/** About the operations that one iteration takes. */
function pathCost({ blocks, b }: Problem): number {
  const size = blocks.reduce((sum, { kind, size: n }) => sum + (kind === "psd" ? n * n : n), 0);
  const dense = blocks.reduce((sum, { kind, size: n }) => sum + (kind === "psd" ? 200 * n ** 3 : 0), 0);
  return b.length ** 2 * (size + b.length) + dense;
}

/** An ill-posed problem has points with tiny errors far from its optimum. They do not overrule an X that is settled. */
function isSpurious(job: Job, { point, findings }: Opinion, { objective }: Opinion["point"]): boolean {
  const { tolerance } = job.monitor;
  const isSettled =
    isAccurate(job, findings.primal) && Math.max(point.dimacs[0], point.dimacs[1]) <= tolerance;
  const allowed = CONTRADICTION * tolerance * (1 + Math.abs(point.objective));
  return isSettled && !isSolved(job, point) && Math.abs(objective - point.objective) > allowed;
}

/** Keeps the better of two answers for one side. Where they contradict each other, their distance is its estimate. */
function weigh(job: Job, side: Side, first: Opinion, second: Opinion): Opinion {
  const aim = job.aim(side);
  const { point, findings } = first;
  const theirs = second.findings[side]?.errorEstimate ?? Infinity;
  // Only an answer that has settled can refute the sign that there is none.
  if (findings[side]?.unattained ? !isAccurate(job, { errorEstimate: theirs }) : !Number.isFinite(theirs))
    return first;
  const [X, y, value] = [sideOf(second.point, "primal"), second.point.y, sideOf(second.point, side)];
  const mixed = side === "primal" ? measured(job, X, point.y) : measured(job, sideOf(point, "primal"), y);
  const candidate = isSolved(job, mixed) ? mixed : second.point;
  if (!isSolved(job, candidate) || isSpurious(job, first, candidate)) return first;

  const ours = (isSolved(job, point) ? findings[side]?.errorEstimate : null) ?? Number.POSITIVE_INFINITY;
  const apart = relativeError(aim, { value, error: countedNorm(aim, value, sideOf(point, side)) });
  const keep = (finding: Findings[Side]): Opinion => ({ point, findings: { ...findings, [side]: finding } });
  if (apart > CONTRADICTION * (ours + theirs)) return keep({ errorEstimate: apart });
  if (ours <= theirs) return first;
  if (Number.isFinite(ours) && apart <= CONFIRMATION * theirs) {
    return keep({ ...findings[side], errorEstimate: Math.max(apart, theirs) });
  }
  const other = side === "primal" ? "dual" : "primal";
  const untouched = candidate === mixed ? findings[other] : { ...findings[other], errorEstimate: null };
  const shape = Number.isFinite(ours) ? findings[side] : {};
  return { point: candidate, findings: { [other]: untouched, [side]: { ...shape, errorEstimate: theirs } } };
}
