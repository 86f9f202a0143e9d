import { type Assessment, assess, BlockSpace, clipToCone, slackAt, withArena } from "@sdproj/ipm";
import type { BlockMatrix, Point, ProjectResult, SideReport, SolveResult, Status } from "@sdproj/model";
import { ESTIMATE_ALLOWANCE } from "@sdproj/model";
import { distance, requestedSides, type Side, sideOf } from "./aim.js";
import type { Job } from "./job.js";
import { stepsOf } from "./steps.js";

/** What a method knows of one side. What is missing is unknown. */
export interface Finding {
  readonly errorEstimate?: number | null;
  readonly dimension?: number | null;
  readonly rank?: number | null;
  readonly unattained?: boolean;
  /** Rules out `optimal`, whatever the errors. */
  readonly isDoubted?: boolean;
}

export type Findings = Partial<Record<Side, Finding>>;
export type MeasuredPoint = Point & Assessment;

/** A point, with what is known of how near it is to the projection. */
export interface Opinion {
  readonly point: MeasuredPoint;
  readonly findings: Findings;
}

/** The pair as it will be returned: X and S = C - A*(y) clipped to the cone, with its errors on the user's data. */
export function measured(
  { problem, backend, monitor }: Job,
  X: Float64Array,
  y: Float64Array,
): MeasuredPoint {
  return monitor.time("check", () =>
    withArena(backend, (arena) => {
      const space = new BlockSpace(problem.blocks, backend, arena);
      const work = space.zeros();
      const clipped = (M: BlockMatrix): BlockMatrix => {
        space.pack(work, M);
        clipToCone(space, work);
        for (let index = 0; index < M.length; index++) M[index].set(space.block(work, index));
        return M;
      };
      const point = { X: clipped(space.unpack(X)), y: y.slice(), S: clipped(slackAt(problem, y, 1)) };
      return { ...point, ...assess(problem, point, backend, monitor.tolerance) };
    }),
  );
}

/** A point that is in the cones, with its own S. Clipping C - A*(y) would take eigendecompositions. */
export function measuredAsItIs({ problem, backend, monitor }: Job, point: Point): MeasuredPoint {
  return monitor.time("check", () => ({
    ...structuredClone(point),
    ...assess(problem, point, backend, monitor.tolerance),
  }));
}

export function isSolved({ monitor }: Job, { error }: MeasuredPoint): boolean {
  return error <= monitor.tolerance;
}

export function isAccurate({ monitor }: Job, finding: Finding | undefined): boolean {
  return (finding?.errorEstimate ?? Number.POSITIVE_INFINITY) <= ESTIMATE_ALLOWANCE * monitor.tolerance;
}

/** The result, with the statuses that the point and the findings earn. A `failure` overrules them. */
export function report(
  job: Job,
  { point, findings }: Opinion,
  failure?: Pick<SolveResult, "status" | "certificate"> & { message?: string },
): ProjectResult {
  const { backend, options, monitor } = job;
  const shortfall: Status = failure?.status ?? monitor.stopped ?? "inaccurate";
  const solved = !failure && isSolved(job, point);
  const reports: Partial<Record<Side, SideReport>> = {};
  for (const side of requestedSides(options)) {
    const { errorEstimate = null, dimension = null, rank = null, unattained } = findings[side] ?? {};
    const status = unattained
      ? "unattained"
      : solved && isAccurate(job, findings[side]) && !findings[side]?.isDoubted
        ? "optimal"
        : shortfall;
    const away = distance(job.aim(side), sideOf(point, side));
    reports[side] = { status, distance: away, errorEstimate, dimension, rank };
  }
  const status = Object.values(reports).every((side) => side.status === "optimal") ? "optimal" : shortfall;
  const { X, y, S, objective, dualObjective, dimacs } = point;
  return {
    status,
    message: failure?.message ?? explain(job, status, point, reports),
    X,
    y,
    S,
    objective,
    dualObjective,
    dimacs,
    iterations: monitor.iterations,
    seconds: monitor.seconds,
    timings: monitor.timings,
    backend: backend.name,
    steps: stepsOf(monitor),
    ...(failure?.certificate && { certificate: failure.certificate }),
    ...reports,
  };
}

const STOPS: Partial<Record<Status, string>> = {
  iteration_limit: "The iteration limit was reached.",
  time_limit: "The time limit was reached.",
  aborted: "The run was stopped.",
};

function explain(
  job: Job,
  status: Status,
  point: MeasuredPoint,
  reports: Partial<Record<Side, SideReport>>,
): string {
  if (status === "optimal") return "Found the optimal solution nearest to the target.";
  const sentences = [STOPS[status]];
  if (!isSolved(job, point)) {
    sentences.push(
      point.rowFault ?? `The best point found has errors up to ${point.error.toExponential(1)}.`,
    );
  }
  for (const [name, side] of [
    ["X", reports.primal],
    ["y", reports.dual],
  ] as const) {
    if (!side) continue;
    if (side.status === "optimal") sentences.push(`${name} is the optimal one nearest to its target.`);
    else if (side.status === "unattained") {
      sentences.push(
        `No ${name} appears to be optimal: its best value is approached only as ${name} grows without bound.`,
      );
    } else if (side.errorEstimate === null)
      sentences.push(`${name} may not be the one nearest to its target.`);
    else if (!isAccurate(job, side)) {
      sentences.push(
        `${name} is the nearest to its target only to about ${side.errorEstimate.toExponential(1)}.`,
      );
    }
  }
  return sentences.filter(Boolean).join(" ");
}
