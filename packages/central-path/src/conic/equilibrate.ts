import { vector } from "@sdproj/kkt";
import type { ConicPoint, SparseColumns } from "@sdproj/model";
import { divide, largestEntries, matrixScaling } from "./matrix-scaling.js";
import type { RowGroups } from "./row-groups.js";

/** An inequality whose slack at the origin is this many times the size of the solution only stands for "no limit". */
const REMOTE = 1e3;
/** So does one of this size, when nothing else tells the size of the solution. */
const NO_LIMIT = 1e9;

/** x = columns * (scaled x), scaled s = rows * s, and the objective is multiplied by `cost`. */
export interface Scaling {
  readonly columns: Float64Array;
  readonly rows: Float64Array;
  readonly cost: number;
}

interface Data {
  readonly P: SparseColumns;
  readonly q: Float64Array;
  readonly A: SparseColumns;
  readonly b: Float64Array;
}

/** Units in which the entries of A, b and the objective are near 1. Every factor is a power of two. */
export function equilibrate(data: Data, groups: RowGroups, guess?: ConicPoint): Scaling {
  const { P, q, A, b } = data;
  const { columns, rows } = matrixScaling(P, A, groups);
  if (guess) for (let j = 0; j < columns.length; j++) columns[j] = Math.max(columns[j], Math.abs(guess.x[j]));
  divide(rows, groups.shareLargest(largestEntries(A, columns, rows).rows), 1);

  const size = guess ? 1 : solutionSize(vector.times(b, rows), groups);
  for (let j = 0; j < columns.length; j++) columns[j] = powerOfTwo(columns[j] * size);
  for (let i = 0; i < rows.length; i++) {
    const limit = groups.isInequality[i] && b[i] > 0 ? REMOTE / b[i] : Infinity;
    rows[i] = powerOfTwo(Math.min(rows[i] / size, limit));
  }
  const costs = largestEntries(P, columns, columns).columns;
  for (let j = 0; j < costs.length; j++) costs[j] = Math.max(costs[j], Math.abs(q[j] * columns[j]));
  return { columns, rows, cost: powerOfTwo(1 / geometricMean(costs)) };
}

/** From the rows that push the solution away from the origin, or failing those from the nearest that confine it. */
function solutionSize(b: Float64Array, groups: RowGroups): number {
  const pushing = new Float64Array(b.length);
  let nearest = Infinity;
  for (let i = 0; i < b.length; i++) {
    if (groups.isInequality[i] && b[i] > 0) nearest = Math.min(nearest, b[i]);
    else pushing[i] = Math.abs(b[i]);
  }
  const isConfined = pushing.every((size) => size === 0) && nearest < NO_LIMIT;
  return isConfined ? nearest : geometricMean(pushing);
}

/** Of the nonzero sizes, or 1. Sizes that are rounding beside the largest are left out. */
function geometricMean(sizes: Float64Array): number {
  const least = Number.EPSILON * 10 * vector.maxNorm(sizes);
  let [sum, count] = [0, 0];
  for (let i = 0; i < sizes.length; i++) {
    if (sizes[i] <= least) continue;
    sum += Math.log(sizes[i]);
    count++;
  }
  return count > 0 ? Math.exp(sum / count) : 1;
}

function powerOfTwo(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}
