// The loops of `equilibrate`. `parts` has the independent part of each column, and from n on that of each row.
import type { Int } from "@sdproj/linalg";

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

function powerOfTwo(value: number): number {
  let power = 1.0;
  while (power * Math.SQRT2 <= value && power < Infinity) power *= 2;
  while (power > value * Math.SQRT2 && power > 0) power *= 0.5;
  return power;
}

/** `coefficient` is the largest in the row. */
function isClear(b: number, coefficient: number): boolean {
  return Math.abs(b) > ROUNDING * Math.min(1, coefficient > 0 ? coefficient : 1);
}

/** Sets `means` for each part that has sizes other than zeros and noise. `work` has two zeros for each part. */
export function geometricMeans(
  length: Int,
  sizes: Float64Array,
  parts: Int32Array,
  first: Int,
  count: Int,
  work: Float64Array,
  means: Float64Array,
): void {
  for (let i = 0; i < length; i++) if (sizes[i] > work[parts[first + i]]) work[parts[first + i]] = sizes[i];
  for (let i = 0; i < length; i++) {
    const part = parts[first + i];
    if (sizes[i] <= NOISE * Math.min(1, work[part])) continue;
    means[part] = (work[count + part] > 0 ? means[part] : 0) + Math.log(sizes[i]);
    work[count + part]++;
  }
  for (let k = 0; k < count; k++) if (work[count + k] > 0) means[k] = Math.exp(means[k] / work[count + k]);
}

/** How far each row pushes the solution from the origin, and for each part the nearest limit that confines it, or 1. */
// biome-ignore format: the data, then the results
export function reachOfRows(
  n: Int, m: Int, b: Float64Array, coefficients: Float64Array, isInequality: Uint8Array, rows: Float64Array,
  parts: Int32Array, count: Int, pushing: Float64Array, nearest: Float64Array,
): void {
  for (let k = 0; k < count; k++) nearest[k] = Infinity;
  for (let i = 0; i < m; i++) {
    const reach = isClear(b[i], coefficients[i]) ? b[i] * rows[i] : 0.0;
    const confines = isInequality[i] !== 0 && reach > 0;
    pushing[i] = confines ? 0 : Math.abs(reach);
    if (confines && reach < nearest[parts[n + i]]) nearest[parts[n + i]] = reach;
  }
  for (let k = 0; k < count; k++) if (!(nearest[k] < NO_LIMIT)) nearest[k] = 1;
}

/** Gives the columns their parts' sizes, or `least`, and sets the costs that `forces` have in those units. */
// biome-ignore format: the data, then the results
export function sizeColumns(
  n: Int, parts: Int32Array, sizes: Float64Array, least: Float64Array, q: Float64Array, forces: Float64Array,
  columns: Float64Array, costs: Float64Array,
): void {
  for (let j = 0; j < n; j++) {
    columns[j] = Math.max(columns[j] * sizes[parts[j]], Math.abs(least[j]));
    costs[j] = columns[j] * Math.max(Math.abs(q[j]), forces[j]);
  }
}

/** Rounds the columns, after scaling down remote costs if `tames`. */
export function settleColumns(
  n: Int,
  parts: Int32Array,
  usual: Float64Array,
  q: Float64Array,
  tames: boolean,
  columns: Float64Array,
): void {
  for (let j = 0; j < n; j++) {
    const excess = tames ? Math.abs(q[j] * columns[j]) / (REMOTE * usual[parts[j]]) : 0.0;
    columns[j] = powerOfTwo(columns[j] / Math.max(1, excess));
  }
}

/** The unit of a row with no coefficients is that of its b. */
export function startRowUnits(
  m: Int,
  b: Float64Array,
  coefficients: Float64Array,
  isGrouped: Uint8Array,
  rows: Float64Array,
): void {
  for (let i = 0; i < m; i++)
    rows[i] = isGrouped[i] === 0 && isClear(b[i], coefficients[i]) ? 1 / Math.abs(b[i]) : 1;
}

/** Rounds the rows, after scaling down remote bounds. */
export function settleRows(m: Int, b: Float64Array, isInequality: Uint8Array, rows: Float64Array): void {
  for (let i = 0; i < m; i++)
    rows[i] = powerOfTwo(isInequality[i] !== 0 && b[i] > 0 ? Math.min(rows[i], REMOTE / b[i]) : rows[i]);
}

/** The factor on the objective for each of `length` columns and rows. `usual` is overwritten. */
export function costFactors(
  length: Int,
  parts: Int32Array,
  count: Int,
  usual: Float64Array,
  out: Float64Array,
): void {
  for (let k = 0; k < count; k++) usual[k] = powerOfTwo(1 / usual[k]);
  for (let i = 0; i < length; i++) out[i] = usual[parts[i]];
}
