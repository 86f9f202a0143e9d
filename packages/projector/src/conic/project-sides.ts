import { conicResult } from "@sdproj/central-path";
import {
  type ConicProjectOptions,
  type ConicResult,
  describeStatus,
  ESTIMATE_ALLOWANCE,
  type SideReport,
  type SparseColumns,
  type Status,
  sparse,
} from "@sdproj/model";
import type { Analysis } from "./analysis.js";
import { certificate } from "./certificate.js";
import { dimension } from "./dimension.js";
import type { Optimum } from "./identify.js";
import { distance, type Goal, nearest } from "./nearest.js";
import type { Pipeline } from "./pipeline.js";
import type { OptimalSet, Purpose } from "./restrict.js";
import { verify } from "./verify.js";

interface Side {
  readonly values: Float64Array;
  readonly report: SideReport & { status: Status };
  readonly multipliers?: Float64Array;
}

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
  const [firstOptimum, lastOptimum] = [first.optimum, last.optimum];

  const primalSet = (purpose: Purpose) => analysis.primalSet(lastOptimum, purpose);
  const dualSet = (purpose: Purpose) => analysis.dualSet(firstOptimum, purpose);
  const primal =
    goals.primal &&
    (await projectSide(lastOptimum, primalSet, goals.primal, last.point.x, analysis.faceError, pipeline));
  const dual =
    goals.dual &&
    (await projectSide(firstOptimum, dualSet, goals.dual, first.point.z, firstOptimum.faceError, pipeline));

  const x = (primal?.values ?? last.point.x).slice(0, n);
  const { point, error } = verify(firstOptimum, x, dual?.values ?? first.point.z);
  const judge = ({ report }: Side): Side["report"] =>
    report.status === "optimal" && !(error <= monitor.tolerance)
      ? { ...report, status: "inaccurate" }
      : report;
  const reports = { ...(primal && { primal: judge(primal) }), ...(dual && { dual: judge(dual) }) };
  const statuses = Object.values(reports).map((report) => report.status);
  const status = statuses.every((each) => each === "optimal") ? "optimal" : (monitor.stopped ?? "inaccurate");
  const proof =
    primal?.multipliers &&
    first === last &&
    certificate(firstOptimum, primalSet("solving"), primal.multipliers, backend);
  return {
    ...conicResult(problem, point, status, backend, monitor),
    message:
      status === "inaccurate"
        ? whyInaccurate(firstOptimum, reports.primal, error <= monitor.tolerance)
        : describeStatus(status, true),
    ...reports,
    steps: [...pipeline.steps],
    ...(proof && { nearest: proof }),
  };
}

async function projectSide(
  optimum: Optimum,
  setFor: (purpose: Purpose) => OptimalSet,
  goal: Goal,
  known: Float64Array,
  faceError: number,
  pipeline: Pipeline,
): Promise<Side> {
  const { backend, monitor } = pipeline;
  const set = monitor.time("restrict", () => setFor("solving"));
  const { point, error } = await nearest(set, goal, pipeline);
  const values =
    error === null ? known : sparse.addProduct(new Float64Array(known.length), set.lift, point.x);
  const errorEstimate = error === null ? null : error + faceError;
  const isAccurate = errorEstimate !== null && errorEstimate <= ESTIMATE_ALLOWANCE * monitor.tolerance;
  const count = (): number | null => {
    if (!optimum.isExact || monitor.stopped) return null;
    pipeline.note("dimension");
    return dimension(setFor("counting"), goal.view, goal.target.length, backend);
  };
  const report = {
    status: isAccurate ? "optimal" : (monitor.stopped ?? "inaccurate"),
    distance: distance(goal, values),
    errorEstimate,
    dimension: monitor.time("dimension", count),
    rank: null,
  } as const;
  return { values, report, ...(error !== null && { multipliers: point.z }) };
}

/** The primal goal sees the user's own among the first n of the last stage's variables. */
function goalsOf(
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
function unprojected(analysis: Analysis, goals: ReturnType<typeof goalsOf>, pipeline: Pipeline): ConicResult {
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

function whyInaccurate(optimum: Optimum, primal: SideReport | undefined, isOptimum: boolean): string {
  if (!isOptimum) return describeStatus("inaccurate");
  if (primal?.status === "optimal")
    return "Found the nearest optimal solution, but its duals may not be the nearest.";
  const cause = optimum.isExact
    ? "the search among the optimal solutions did not converge"
    : "double precision does not tell which constraints hold with equality at every optimum";
  return `The point is optimal, but may not be the nearest: ${cause}.`;
}
