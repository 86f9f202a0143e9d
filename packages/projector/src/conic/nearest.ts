import { vector } from "@sdproj/kkt";
import { type ConicPoint, type ConicProblem, type SparseColumns, type Status, sparse } from "@sdproj/model";
import { identify } from "./identify.js";
import type { Pipeline } from "./pipeline.js";
import type { OptimalSet } from "./restrict.js";
import { ROUNDING, STEP_FACTOR } from "./tolerances.js";

/** The squared distance of a point y is the sum of weights * (view y - target)^2. */
export interface Goal {
  readonly view: SparseColumns;
  readonly target: Float64Array;
  readonly weights: Float64Array;
}

interface SetFacts {
  /** Whether the set is known to be a single point. */
  readonly isPoint: boolean;
  /** The relative error of the set's equations. */
  readonly dataError: number;
  /** Whether they were made from the first solution, as those of P and of curved faces are, and not from the data alone. */
  readonly restsOnPoint: boolean;
}

export interface Nearest {
  readonly status: Status;
  /** The solution of the set's own problem. */
  readonly point: ConicPoint;
  /** Relative, in the entries that have weight. Null unless the status is `optimal`. */
  readonly error: number | null;
}

/** Minimizes the distance over the set, which is a quadratic program for the same solver. */
export async function nearest(
  set: OptimalSet,
  goal: Goal,
  { isPoint, dataError, restsOnPoint }: SetFacts,
  pipeline: Pipeline,
): Promise<Nearest> {
  const { target, weights } = goal;
  const M = sparse.product(goal.view, target.length, set.lift);
  const columns = sparse.columnCount(M);
  const weighted = vector.times(weights, target);
  const problem: ConicProblem = {
    P: upperTriangle(sparse.product(sparse.transpose(M, target.length), columns, sparse.scaled(M, weights))),
    q: sparse.addTransposedProduct(new Float64Array(columns), M, weighted).map((value) => -value),
    constant: vector.dot(weighted, target) / 2,
    A: set.A,
    b: set.b,
    cones: set.cones,
  };
  const { status, point, optimum } = await identify(problem, pipeline, "nearest", isPoint);
  if (!optimum) return { status, point, error: null };
  if (optimum.isExact) snapToBounds(set, point);
  const relative = (change: Float64Array) =>
    relativeChange({ ...goal, view: M }, vector.times(change, optimum.problem.scaling.columns), point.x);
  const moved = STEP_FACTOR * relative(optimum.step.x);
  const magnified = optimum.response
    ? relative(optimum.response) * Math.max(ROUNDING, optimum.error, dataError)
    : 0;
  // The multipliers say how far half the squared distance moves with the right-hand sides.
  const shift = restsOnPoint ? dataError * vector.dot(vector.absolute(point.z), vector.absolute(set.b)) : 0;
  const reach = distance({ ...goal, view: M }, point.x);
  const shifted =
    shift === 0
      ? 0
      : Math.min(Math.sqrt(2 * shift), shift / reach) / (1 + Math.sqrt(vector.dot(point.x, point.x)));
  const residual = optimum.isExact ? optimum.error : Math.sqrt(optimum.error);
  return { status, point, error: Math.max(moved, magnified, shifted, residual) };
}

/** A variable that a row of its own holds tight gets that row's value exactly, so that a zero prints as one. */
function snapToBounds({ A, b }: OptimalSet, { x, s }: ConicPoint): void {
  const rows = sparse.transpose(A, b.length);
  for (let i = 0; i < b.length; i++) {
    const p = rows.start[i];
    if (s[i] === 0 && rows.start[i + 1] === p + 1) x[rows.index[p]] = 0 + b[i] / rows.value[p];
  }
}

/** The size of a change of y beside 1 + that of y, in the entries that have weight. */
export function relativeChange({ view, weights }: Goal, change: Float64Array, y: Float64Array): number {
  const size = (v: Float64Array): number => {
    const seen = sparse.addProduct(new Float64Array(weights.length), view, v);
    return Math.sqrt(seen.reduce((sum, value, i) => (weights[i] > 0 ? sum + value * value : sum), 0));
  };
  return size(change) / (1 + size(y));
}

export function distance({ view, target, weights }: Goal, y: Float64Array): number {
  const seen = sparse.addProduct(new Float64Array(target.length), view, y);
  return Math.sqrt(seen.reduce((sum, value, i) => sum + weights[i] * (value - target[i]) ** 2, 0));
}

function upperTriangle(M: SparseColumns): SparseColumns {
  const entries = new sparse.Triplets();
  const order = sparse.columnCount(M);
  for (let j = 0; j < order; j++)
    for (let p = M.start[j]; p < M.start[j + 1] && M.index[p] <= j; p++)
      entries.add(M.index[p], j, M.value[p]);
  return entries.toColumns(order, order);
}
