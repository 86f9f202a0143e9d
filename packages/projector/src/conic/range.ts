import { runToEnd } from "@sdproj/central-path";
import { vector } from "@sdproj/kkt";
import { describeStatus, type RangeResult, type SparseColumns, sparse } from "@sdproj/model";
import type { Analysis } from "./analysis.js";
import { canMove, genericDirections, movesFrom } from "./moves.js";
import type { Pipeline } from "./pipeline.js";

/** The least and the greatest value of each form over the optimal set. A form that cannot move costs no solve. */
export async function range(
  analysis: Analysis,
  forms: SparseColumns,
  pipeline: Pipeline,
): Promise<RangeResult> {
  const { backend, monitor } = pipeline;
  const { status, message, objective } = analysis.result(pipeline);
  const { optimum, point } = analysis.last;
  const done = (rest: Pick<RangeResult, "status" | "message" | "ranges">): RangeResult => ({
    ...rest,
    objective,
    iterations: monitor.iterations,
    seconds: monitor.seconds,
  });
  const count = sparse.columnCount(forms);
  if (!optimum)
    return done({ status, message, ranges: Array.from({ length: count }, () => [Number.NaN, Number.NaN]) });

  const values = sparse.addTransposedProduct(new Float64Array(count), forms, point.x);
  const { columns: units } = optimum.problem.scaling;
  const directions = genericDirections(analysis.primalSet(optimum, "counting"), backend);
  const moves = canMove(sparse.scaled(forms, units), directions);
  const isMovable = canMove(sparse.diagonal(units), directions);
  const { columnOf, ...set } = movesFrom(analysis.primalSet(optimum, "solving"), point.x, isMovable);
  const extreme = async (k: number, sign: 1 | -1): Promise<number> => {
    if (!moves[k]) return values[k];
    if (monitor.stopped) return Number.NaN;
    const q = new Float64Array(sparse.columnCount(set.A));
    for (let p = forms.start[k]; p < forms.start[k + 1]; p++)
      if (isMovable[forms.index[p]]) q[columnOf[forms.index[p]]] = sign * forms.value[p];
    const { status, point } = await runToEnd({ ...set, q, constant: sign * values[k] }, backend, monitor, {
      phase: "range",
      wanted: "solution",
    });
    if (status === "optimal") return values[k] + sign * vector.dot(q, point.x);
    return status === "dual_infeasible" ? -sign * Infinity : Number.NaN;
  };
  const ranges: RangeResult["ranges"] = [];
  for (let k = 0; k < count; k++) ranges.push([await extreme(k, 1), await extreme(k, -1)]);
  const isComplete =
    status === "optimal" && optimum.isExact && !optimum.diverging && !ranges.flat().some(Number.isNaN);
  if (isComplete) return done({ status, message: "Found the ranges over the optimal solutions.", ranges });
  const stop = monitor.stopped;
  const unsure = "Some ranges could not be found accurately in double precision.";
  return done({ status: stop ?? "inaccurate", message: stop ? describeStatus(stop) : unsure, ranges });
}
