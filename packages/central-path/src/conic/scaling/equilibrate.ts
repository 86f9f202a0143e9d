import { vector } from "@sdproj/kkt";
import { type ConicPoint, type SparseColumns, sparse } from "@sdproj/model";
import { type Components, findComponents } from "./components.js";
import { divide, type Factors, largestEntries, matrixScaling } from "./matrix-scaling.js";
import type { RowGroups } from "./row-groups.js";

/**
 * An inequality whose slack at the origin is this many times the size of the solution stands for "no limit", and a
 * cost this many times the usual for "never". Either is scaled down to this.
 */
const REMOTE = 1e3;
/** A bound of this size stands for "no limit" even when nothing else tells the size of the solution. */
const NO_LIMIT = 1e9;
/** A number below this, both by itself and beside the largest of its kind, may be the noise of an earlier solve. */
const NOISE = 1e-6;
/** An entry of b below this, both by itself and beside its row, is taken for rounding even with no other beside it. */
const ROUNDING = 1e-11;

/**
 * x = columns * (scaled x) and scaled s = rows * s. Each independent part of the problem has its own factor on the
 * objective, which moves no optimum: `costs` has it for each column and row.
 */
export interface Scaling extends Factors {
  readonly costs: Factors;
}

interface Data {
  readonly P: SparseColumns;
  readonly q: Float64Array;
  readonly A: SparseColumns;
  readonly b: Float64Array;
}

/**
 * Units in which the entries of A, b and the objective are near 1, or with a `guess` those of the solution are.
 * Every factor is a power of two, so that scaling adds no rounding.
 */
export function equilibrate(data: Data, groups: RowGroups, guess?: ConicPoint): Scaling {
  const { P, q, A, b } = data;
  const parts = findComponents(P, A, groups);
  const { columns, rows } = matrixScaling(P, A, groups);
  const normalizeRows = () => divide(rows, groups.shareLargest(largestEntries(A, columns, rows).rows), 1);
  normalizeRows();
  const coefficients = largestEntries(
    A,
    q.map(() => 1),
    b.map(() => 1),
  ).rows;
  const clear = b.map((entry, i) =>
    Math.abs(entry) > ROUNDING * Math.min(1, coefficients[i] || 1) ? entry : 0,
  );
  const sizes = solutionSizes(vector.times(clear, rows), groups, parts);
  for (let j = 0; j < columns.length; j++)
    columns[j] = Math.max(columns[j] * sizes[parts.columns[j]], guess ? Math.abs(guess.x[j]) : 0);

  const costs = largestEntries(P, columns, columns).columns;
  const forces =
    guess &&
    sparse.addTransposedProduct(new Float64Array(q.length), sparse.absolute(A), vector.absolute(guess.z));
  for (let j = 0; j < costs.length; j++)
    costs[j] = Math.max(costs[j], columns[j] * Math.max(Math.abs(q[j]), forces ? forces[j] : 0));
  const usual = geometricMeans(costs, parts.columns, parts.count);
  for (let j = 0; j < columns.length; j++) {
    const excess = guess ? 0 : Math.abs(q[j] * columns[j]) / (REMOTE * usual[parts.columns[j]]);
    columns[j] = powerOfTwo(columns[j] / Math.max(1, excess));
  }

  for (let i = 0; i < rows.length; i++)
    rows[i] = clear[i] === 0 || groups.isGrouped[i] ? 1 : 1 / Math.abs(b[i]);
  normalizeRows();
  for (let i = 0; i < rows.length; i++)
    rows[i] = powerOfTwo(groups.isInequality[i] && b[i] > 0 ? Math.min(rows[i], REMOTE / b[i]) : rows[i]);
  const factors = usual.map((size) => powerOfTwo(1 / size));
  return {
    columns,
    rows,
    costs: { columns: gather(factors, parts.columns), rows: gather(factors, parts.rows) },
  };
}

/** From the rows that push the solution away from the origin, or failing those from the nearest that confine it. */
function solutionSizes(b: Float64Array, groups: RowGroups, parts: Components): Float64Array {
  const pushing = new Float64Array(b.length);
  const nearest = new Float64Array(parts.count).fill(Infinity);
  for (let i = 0; i < b.length; i++) {
    if (groups.isInequality[i] && b[i] > 0) nearest[parts.rows[i]] = Math.min(nearest[parts.rows[i]], b[i]);
    else pushing[i] = Math.abs(b[i]);
  }
  return geometricMeans(pushing, parts.rows, parts.count, (part) =>
    nearest[part] < NO_LIMIT ? nearest[part] : 1,
  );
}

/** Of the sizes in each part, leaving out zeros and noise. */
function geometricMeans(
  sizes: Float64Array,
  partOf: Int32Array,
  parts: number,
  otherwise: (part: number) => number = () => 1,
): Float64Array {
  const [largest, sums, counts] = [0, 1, 2].map(() => new Float64Array(parts));
  for (let i = 0; i < sizes.length; i++) largest[partOf[i]] = Math.max(largest[partOf[i]], sizes[i]);
  for (let i = 0; i < sizes.length; i++) {
    if (sizes[i] <= NOISE * Math.min(1, largest[partOf[i]])) continue;
    sums[partOf[i]] += Math.log(sizes[i]);
    counts[partOf[i]]++;
  }
  for (let k = 0; k < parts; k++) sums[k] = counts[k] > 0 ? Math.exp(sums[k] / counts[k]) : otherwise(k);
  return sums;
}

function gather(values: Float64Array, places: Int32Array): Float64Array {
  const out = new Float64Array(places.length);
  for (let k = 0; k < out.length; k++) out[k] = values[places[k]];
  return out;
}

function powerOfTwo(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}
