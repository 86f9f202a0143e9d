import { aimOf, countedNorm, relativeError, requestedSides, sideOf } from "../aim.js";
import { PathMethod, pathCost } from "../path/path-method.js";
import { type Findings, isAccurate, isSolved, type Job, type MeasuredPoint, measured } from "../report.js";

/** The most operations that an iteration of the second opinion may take. */
const AFFORDABLE = 3e9;
/** Two answers contradict each other when they differ by this many times their estimates together. */
const CONTRADICTION = 10;

export interface Opinion {
  readonly point: MeasuredPoint;
  readonly findings: Findings;
}

/**
 * Asks the regularized path, which reads no ranks, about each side that the faces left in doubt. The answer
 * with the smaller estimate is kept, and where the two contradict each other their distance is its estimate.
 */
export async function secondOpinion(job: Job, point: MeasuredPoint, findings: Findings): Promise<Opinion> {
  const { problem, backend, options, monitor } = job;
  let opinion: Opinion = { point, findings };
  if (pathCost(problem) > AFFORDABLE || (globalThis as any).NO2) return opinion;
  const arena = backend.arena();
  try {
    const method = new PathMethod(job, arena);
    for (const side of requestedSides(options)) {
      const finding = opinion.findings[side];
      const solved = isSolved(job, opinion.point);
      if (monitor.stopped || finding?.unattained || (solved && isAccurate(job, finding))) continue;
      const aim = aimOf(problem, side, options);
      const answer = await monitor.time("path", () => method.project(side));
      const { X, y } = answer.pair;
      const mixed =
        side === "primal"
          ? measured(job, X, opinion.point.y)
          : measured(job, sideOf(opinion.point, "primal"), y);
      const candidate = isSolved(job, mixed) ? mixed : measured(job, X, y);
      const [ours, theirs] = [finding?.errorEstimate ?? Number.POSITIVE_INFINITY, relativeError(aim, answer)];
      if (!isSolved(job, candidate) || !Number.isFinite(theirs)) continue;

      const error = countedNorm(aim, answer.value, sideOf(opinion.point, side));
      const apart = relativeError(aim, { value: answer.value, error });
      const contradicted = solved && apart > CONTRADICTION * (ours + theirs);
      if (solved && ours <= theirs) {
        if (contradicted)
          opinion = { ...opinion, findings: { ...opinion.findings, [side]: { errorEstimate: apart } } };
        continue;
      }
      const other = side === "primal" ? "dual" : "primal";
      const kept =
        candidate === mixed ? opinion.findings[other] : { ...opinion.findings[other], errorEstimate: null };
      const agreed = apart <= CONTRADICTION * (ours + theirs) && finding;
      const updated = { ...agreed, errorEstimate: contradicted ? apart : theirs };
      opinion = { point: candidate, findings: { [other]: kept, [side]: updated } };
    }
    return opinion;
  } finally {
    arena.release();
  }
}
