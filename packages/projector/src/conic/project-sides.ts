import { conicResult } from "@sdproj/central-path";
import {
  type ConicProjectOptions,
  type ConicResult,
  describeStatus,
  type SideReport,
  type SparseColumns,
  sparse,
} from "@sdproj/model";
import type { Analysis } from "./analysis.js";
import type { Optimum } from "./identify.js";
import { distance, type Goal } from "./nearest.js";
import type { Pipeline } from "./pipeline.js";
import { type ProjectedSide, projectSide } from "./project-side.js";
import { verify } from "./verify.js";

/** Projects the sides that were asked for onto their optimal sets, and checks the pair on the problem. */
export async function projectSides(
  analysis: Analysis,
  options: ConicProjectOptions,
  pipeline: Pipeline,
): Promise<ConicResult> {
  const { problem, first, last } = analysis;
  const { backend, monitor } = pipeline;
  const n = problem.q.length;
  const goals = goalsOf(options, n, last.point.x.length, problem.b.length);
  if (!first.optimum || !last.optimum) return unprojected(analysis, goals, pipeline);
  const primal = goals.primal && (await projectSide(analysis, last.optimum, "x", goals.primal, pipeline));
  const dual = goals.dual && (await projectSide(analysis, first.optimum, "z", goals.dual, pipeline));

  const { diverging } = first.optimum;
  const x = (primal?.values ?? last.point.x).slice(0, n);
  const { point, error } = verify(first.optimum, x, dual?.values ?? first.point.z);
  const judge = ({ report }: ProjectedSide): ProjectedSide["report"] =>
    report.status === "optimal" && !(error <= monitor.tolerance)
      ? { ...report, status: "inaccurate" }
      : report;
  const reports = { ...(primal && { primal: judge(primal) }), ...(dual && { dual: judge(dual) }) };
  const statuses = Object.values(reports).map((report) => report.status);
  const status = statuses.every((each) => each === "optimal") ? "optimal" : (monitor.stopped ?? "inaccurate");
  return {
    ...conicResult(problem, point, status, backend, monitor),
    message:
      status === "inaccurate"
        ? whyInaccurate(
            first.optimum,
            reports.primal,
            error <= monitor.tolerance,
            primal?.refusal ?? dual?.refusal,
          )
        : describeStatus(status, true),
    ...reports,
    ...(diverging && { diverging }),
    steps: [...pipeline.steps],
    ...(primal?.proof && { nearest: primal.proof }),
  };
}

/** The primal goal sees the user's own among the first n of the last stage's variables. */
export function goalsOf(
  options: ConicProjectOptions,
  n: number,
  columns: number,
  m: number,
): { primal?: Goal; dual?: Goal } {
  const { target, weights, auxiliary, dualMap, only } = options;
  const goal = (key: "x" | "z", view: SparseColumns, rows: number): Goal => ({
    view,
    target: target?.[key] ? Float64Array.from(target[key]) : new Float64Array(rows),
    weights: weights?.[key] ? Float64Array.from(weights[key]) : new Float64Array(rows).fill(1),
  });
  const own = new sparse.Triplets();
  for (let j = 0; j < n; j++) if (!auxiliary?.x?.[j]) own.add(j, j, 1);
  const primal = goal("x", own.toColumns(n, columns), n);
  for (let j = 0; j < n; j++) if (auxiliary?.x?.[j]) primal.weights[j] = 0;
  if (only === "primal") return { primal };
  const dual = goal("z", dualMap?.matrix ?? sparse.diagonal(new Float64Array(m).fill(1)), dualMap?.rows ?? m);
  return only === "dual" ? { dual } : { primal, dual };
}

/** The result where some objective has no optimum, or none was found. */
export function unprojected(
  analysis: Analysis,
  goals: ReturnType<typeof goalsOf>,
  pipeline: Pipeline,
): ConicResult {
  const result = analysis.result(pipeline);
  const report = (goal: Goal, values: Float64Array): SideReport => ({
    status: result.status,
    distance: distance(goal, values),
    errorEstimate: null,
    dimension: null,
    rank: null,
  });
  const x = new Float64Array(analysis.last.point.x.length);
  x.set(result.x);
  return {
    ...result,
    ...(goals.primal && { primal: report(goals.primal, x) }),
    ...(goals.dual && { dual: report(goals.dual, result.z) }),
    steps: [...pipeline.steps],
  };
}

function whyInaccurate(
  optimum: Optimum,
  primal: SideReport | undefined,
  isOptimum: boolean,
  refusal?: string,
): string {
  if (optimum.diverging) {
    const what = optimum.diverging === "primal" ? "no point attains" : "no duals attain";
    return `The iterates grow without bound, so it appears that ${what} the optimum. The point may not be the nearest.`;
  }
  if (!isOptimum) return describeStatus("inaccurate");
  const unclear = optimum.isExact
    ? "double precision does not place it within the tolerance"
    : "double precision does not tell which constraints hold with equality at every optimum";
  const doubt =
    primal?.status === "optimal"
      ? "Found the nearest optimal solution, but its duals"
      : "The point is optimal, but";
  return `${doubt} may not be the nearest: ${refusal ?? unclear}.`;
}
