import { type RunOutcome, solveDirectly } from "@sdproj/central-path";
import { vector } from "@sdproj/kkt";
import { type ConicPoint, type ConicProblem, type SparseColumns, sparse } from "@sdproj/model";
import { type Solution, solveExactly } from "./identify.js";
import type { Pipeline } from "./pipeline.js";
import type { ReducedSet } from "./reduced-set.js";
import { usedRows } from "./rows.js";
import {
  EXACT_ROWS,
  RANK_LEVELS,
  ROUNDING,
  SOFTEN_ERROR,
  SOFTEN_RISK,
  SOFTNESS,
  STEP_FACTOR,
  TOUCHED_LENGTH,
  TOUCHING,
} from "./tolerances.js";

/** The squared distance of a point y is the sum of weights * (view y - target)^2. */
export interface Goal {
  readonly view: SparseColumns;
  readonly target: Float64Array;
  readonly weights: Float64Array;
}

interface SetFacts {
  /** Whether the set is known to be a single point. */
  readonly isPoint: boolean;
  /** The relative error of equations that were made from the first solution, as those of P and of curved faces are. */
  readonly dataError: number;
}

export interface Nearest {
  /** x, or z. */
  readonly values: Float64Array;
  /** Of the set's rows. */
  readonly multipliers: Float64Array;
  /** Relative, in the entries that have weight. */
  readonly error: number;
}

/** Minimizes the distance over the set, which is a quadratic program for the same solver. Undefined if that fails. */
export async function nearest(
  reduced: ReducedSet,
  goal: Goal,
  { isPoint, dataError }: SetFacts,
  pipeline: Pipeline,
): Promise<Nearest | undefined> {
  const { set, uncertainty } = reduced;
  const own = { ...goal, view: sparse.product(goal.view, goal.target.length, set.lift) };
  const problem = { ...leastSquares(own, reduced), ...reduced.constraints };
  const curvature = reduced.rows.ofVector(set.curvature ?? new Float64Array(set.b.length));
  const hasCurvature = vector.maxNorm(curvature) > 0;
  const hints = { isPoint, uncertainty: uncertainty.b };
  const outcome = await solveExactly(problem, pipeline, "nearest", hints);
  const found = outcome.solution && assess(outcome, outcome.solution);
  if (!found || found.isSteady || !outcome.interior || !hasCurvature) return found;

  // Rows that nearly depend on each other turn the rounding of Px* into a long move, unless those of P give way.
  pipeline.note("soften");
  const share = (SOFTNESS * vector.maxNorm(curvature)) / vector.maxNorm(goal.weights);
  const softness = curvature.map((size) => share * size);
  const start = outcome.problem.unscale(outcome.interior);
  const soft = await solveDirectly(problem, pipeline.backend, pipeline.monitor, start, {
    ...hints,
    softness,
  });
  const softer = soft?.polished && assess(soft, soft.polished, true);
  return softer && softer.error < found.error ? softer : found;

  function assess(
    { point, problem: { scaling, groups } }: RunOutcome,
    solution: Solution,
    isSoft = false,
  ): Nearest & { isSteady: boolean } {
    if (solution.isExact) snapToBounds(reduced, point);
    const y = reduced.variables(point.x);
    const gradient = sparse.addTransposedProduct(
      new Float64Array(y.length),
      own.view,
      weightedOffset(own, y),
    );
    const multipliers = reduced.multipliers(point, gradient);
    const relative = (change: Float64Array | undefined, origin: Float64Array): number =>
      change ? relativeChange(own, reduced.variables(vector.times(change, scaling.columns), origin), y) : 0;
    const moved =
      relative(solution.step?.x, new Float64Array(y.length)) +
      relative(solution.response, uncertainty.origin);
    // The multipliers say how far half the squared distance moves with the right-hand sides.
    const shift = dataError * vector.dot(vector.absolute(multipliers), vector.absolute(set.b));
    const shifted =
      shift && Math.min(Math.sqrt(2 * shift), shift / distance(own, y)) / (1 + Math.sqrt(vector.dot(y, y)));
    const residual = solution.isExact ? solution.error : Math.sqrt(solution.error);
    // What no step removes of a residual may lie along a singular value just below those that count.
    const { x } = solution.point;
    const hidden =
      hasCurvature && solution.error > 5 * ROUNDING && !isSoft
        ? solution.error / RANK_LEVELS[0] / (1 + Math.sqrt(vector.dot(x, x)))
        : 0;
    // A set that only touches a curved cone moves by the root of an error. Rows that disagree are a sign of one, and so are
    // multipliers that dwarf the target's pull.
    const force = vector.maxNorm(multipliers) / (1 + vector.maxNorm(gradient));
    const gap = Math.max(
      solution.error > EXACT_ROWS ? solution.error : 0,
      force > TOUCHING ? force * dataError : 0,
    );
    const touched = groups.isGrouped.includes(1)
      ? Math.sqrt(gap) * Math.min(1, TOUCHED_LENGTH / Math.sqrt(vector.dot(y, y)))
      : 0;
    const seen = Math.max(STEP_FACTOR * moved, touched, shifted, residual, reduced.error);
    return {
      values: sparse.addProduct(new Float64Array(sparse.columnCount(goal.view)), set.lift, y),
      multipliers,
      error: Math.max(seen, hidden),
      isSteady: seen <= SOFTEN_ERROR && hidden <= SOFTEN_RISK,
    };
  }
}

/** Half the squared distance in the reduced set's variables, less what none of them changes. */
function leastSquares(goal: Goal, { basis, origin }: ReducedSet): Pick<ConicProblem, "P" | "q" | "constant"> {
  const { weights } = goal;
  const M = sparse.product(goal.view, weights.length, basis);
  const columns = sparse.columnCount(M);
  const offset = weightedOffset(goal, origin);
  const isUsed = usedRows(M, weights.length);
  let constant = 0;
  for (let i = 0; i < weights.length; i++)
    if (isUsed[i] && weights[i] > 0) constant += offset[i] ** 2 / weights[i] / 2;
  return {
    P: upperTriangle(sparse.product(sparse.transpose(M, weights.length), columns, sparse.scaled(M, weights))),
    q: sparse.addTransposedProduct(new Float64Array(columns), M, offset),
    constant,
  };
}

function weightedOffset({ view, target, weights }: Goal, y: Float64Array): Float64Array {
  const seen = sparse.addProduct(new Float64Array(target.length), view, y);
  return vector.times(weights, vector.combine(seen, 1, seen, -1, target));
}

/** A variable that a row of its own holds tight gets that row's value exactly, so that a zero prints as one. */
function snapToBounds({ set, rows, constraints: { A, b } }: ReducedSet, { x, s }: ConicPoint): void {
  const counts = new Float64Array(set.b.length);
  for (let p = 0; p < set.A.index.length; p++) counts[set.A.index[p]]++;
  const before = rows.ofVector(counts);
  const after = new Int32Array(b.length);
  for (let p = 0; p < A.index.length; p++) after[A.index[p]]++;
  for (let j = 0; j < x.length; j++) {
    for (let p = A.start[j]; p < A.start[j + 1]; p++) {
      const i = A.index[p];
      if (s[i] === 0 && before[i] === 1 && after[i] === 1) x[j] = 0 + b[i] / A.value[p];
    }
  }
}

/** The size of a change of y beside 1 + that of y, in the entries that have weight. */
export function relativeChange({ view, weights }: Goal, change: Float64Array, y: Float64Array): number {
  const size = (v: Float64Array): number => {
    const seen = sparse.addProduct(new Float64Array(weights.length), view, v);
    let squares = 0;
    for (let i = 0; i < seen.length; i++) if (weights[i] > 0) squares += seen[i] ** 2;
    return Math.sqrt(squares);
  };
  return size(change) / (1 + size(y));
}

export function distance({ view, target, weights }: Goal, y: Float64Array): number {
  const seen = sparse.addProduct(new Float64Array(target.length), view, y);
  let squares = 0;
  for (let i = 0; i < seen.length; i++) squares += weights[i] * (seen[i] - target[i]) ** 2;
  return Math.sqrt(squares);
}

function upperTriangle(M: SparseColumns): SparseColumns {
  const entries = new sparse.Triplets(M.index.length);
  const order = sparse.columnCount(M);
  for (let j = 0; j < order; j++)
    for (let p = M.start[j]; p < M.start[j + 1] && M.index[p] <= j; p++)
      entries.add(M.index[p], j, M.value[p]);
  return entries.toColumns(order, order);
}
