import { runToEnd } from "@sdproj/central-path";
import { vector } from "@sdproj/kkt";
import type { Backend } from "@sdproj/linalg";
import { describeStatus, type RangeResult, type SparseColumns, sparse } from "@sdproj/model";
import type { Analysis } from "./analysis.js";
import { hull } from "./dimension.js";
import type { Optimum } from "./identify.js";
import { saddleSystem } from "./null-space.js";
import type { Pipeline } from "./pipeline.js";
import type { OptimalSet } from "./restrict.js";
import { IMMOBILE, RANK_LEVELS } from "./tolerances.js";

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
  const moves = canMove(optimum, analysis.primalSet(optimum, "counting"), forms, backend);
  const { A, b, cones } = analysis.primalSet(optimum, "solving");
  const extreme = async (k: number, sign: 1 | -1): Promise<number> => {
    if (!moves[k]) return values[k];
    if (monitor.stopped) return Number.NaN;
    const q = new Float64Array(sparse.columnCount(A));
    for (let p = forms.start[k]; p < forms.start[k + 1]; p++) q[forms.index[p]] = sign * forms.value[p];
    const { status, point } = await runToEnd({ q, A, b, cones }, backend, monitor, {
      phase: "range",
      wanted: "solution",
    });
    if (status === "optimal") return sign * vector.dot(q, point.x);
    return status === "dual_infeasible" ? -sign * Infinity : Number.NaN;
  };
  const ranges: RangeResult["ranges"] = [];
  for (let k = 0; k < count; k++) ranges.push([await extreme(k, 1), await extreme(k, -1)]);
  const isComplete = status === "optimal" && optimum.isExact && !ranges.flat().some(Number.isNaN);
  if (isComplete) return done({ status, message: "Found the ranges over the optimal solutions.", ranges });
  const stop = monitor.stopped;
  const unsure = "Some ranges could not be found accurately in double precision.";
  return done({ status: stop ?? "inaccurate", message: stop ? describeStatus(stop) : unsure, ranges });
}

/** A form can move exactly when it changes along a generic direction in the set's affine hull. */
function canMove(optimum: Optimum, set: OptimalSet, forms: SparseColumns, backend: Backend): boolean[] {
  const scaled = sparse.scaled(forms, optimum.problem.scaling.columns);
  const count = sparse.columnCount(forms);
  const kkt = saddleSystem(hull(set), backend);
  try {
    const [d] = RANK_LEVELS;
    kkt.factor(d);
    const changes = new Float64Array(count);
    for (const frequency of [Math.SQRT2, Math.E]) {
      let direction = kkt.rhs.x.map((_, j) => Math.sin(frequency * (j + 1) ** 2));
      // Each solve shrinks the part along a singular value s by d^2 / (s^2 + d^2), and keeps the null space.
      for (let pass = 0; pass < 3; pass++) {
        vector.combine(kkt.rhs.x, d, direction, 0, direction);
        kkt.solve(Infinity);
        direction = kkt.solution.x.slice();
      }
      const change = sparse.addTransposedProduct(new Float64Array(count), scaled, direction);
      vector.combine(changes, 1, changes, 1, vector.absolute(change));
    }
    const sizes = sparse.addTransposedProduct(
      new Float64Array(count),
      sparse.absolute(scaled),
      kkt.rhs.x.map(() => 1),
    );
    return Array.from(changes, (change, k) => !(change <= IMMOBILE * sizes[k]));
  } finally {
    kkt.release();
  }
}
