import { countedNorm, relativeError, type Side, sideOf } from "../aim.js";
import type { Job } from "../job.js";
import { type PathAnswer, PathMethod, pathCost } from "../path/path-method.js";
import { type Findings, isAccurate, isSolved, measured, type Opinion } from "../report.js";
import { noteSteps } from "../steps.js";

/** The most operations that an iteration of the second opinion may take. */
const AFFORDABLE = 5e8;
/** Two answers contradict each other when they differ by this many times their estimates together. */
const CONTRADICTION = 10;
/** Within this many times the path's estimate, the difference may well be all the path's own error. */
const CONFIRMATION = 3;

/** Asks the regularized path, which reads no ranks, about each side that the faces left in doubt. */
export async function secondOpinion(job: Job, first: Opinion, sides: Side[]): Promise<Opinion> {
  const { problem, backend, monitor } = job;
  if (pathCost(problem) > AFFORDABLE) return first;
  const arena = backend.arena();
  try {
    const method = new PathMethod(job, arena);
    let opinion = first;
    for (const side of sides) {
      const finding = opinion.findings[side];
      const settled = isAccurate(job, finding) && (isSolved(job, opinion.point) || !sides.includes("dual"));
      if (settled || monitor.stopped) continue;
      noteSteps(monitor, "regularized-path");
      opinion = weigh(job, side, opinion, await monitor.time("path", () => method.project(side)));
    }
    return opinion;
  } finally {
    arena.release();
  }
}

/** Keeps the better of two answers for one side. Where they contradict each other, their distance is its estimate. */
function weigh(job: Job, side: Side, first: Opinion, second: PathAnswer): Opinion {
  const aim = job.aim(side);
  const { point, findings } = first;
  const theirs = relativeError(aim, second);
  // Only an answer that has settled can refute the sign that there is none.
  if (findings[side]?.unattained ? !isAccurate(job, { errorEstimate: theirs }) : !Number.isFinite(theirs))
    return first;
  const { X, y } = second.pair;
  const mixed = side === "primal" ? measured(job, X, point.y) : measured(job, sideOf(point, "primal"), y);
  const candidate = isSolved(job, mixed) ? mixed : measured(job, X, y);
  if (!isSolved(job, candidate)) return first;

  const ours = (isSolved(job, point) ? findings[side]?.errorEstimate : null) ?? Number.POSITIVE_INFINITY;
  const apart = relativeError(aim, { ...second, error: countedNorm(aim, second.value, sideOf(point, side)) });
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
