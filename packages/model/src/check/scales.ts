import type { FlatProgram } from "./flat-program.js";
import type { Sums, Triplets } from "./triplets.js";

/** A vector, and what each entry's violation is measured against. */
export interface Scaled {
  readonly values: Float64Array;
  readonly scales: Float64Array;
}

/** An entry for each variable, and one for each row. */
export interface Side {
  readonly variables: Scaled;
  readonly rows: Scaled;
}

/** Sums, with the sizes of the least and the largest coefficient in each. */
interface Product extends Sums {
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** Whether a coefficient exceeds the sum's scale plus the size of its data, which then replaces `least`. */
  readonly isExceeded: Uint8Array;
}

/** x and Ax + constants. */
export function primalSide({ A, constants, rows }: FlatProgram, x: Float64Array): Side {
  const product = productOf(A, x, 1, constants.slice(), new Float64Array(A.height));
  const scales = addFloors(product, constants, rows.lower, rows.upper);
  return {
    variables: { values: x, scales: entryScales(A, x, product) },
    rows: { values: product.values, scales },
  };
}

/** The reduced costs, Qx + cost - A'y, and y. The terms of `Qx` are used up. */
export function dualSide(
  { A, Q, cost }: FlatProgram,
  x: Float64Array,
  y: Float64Array,
  Qx = Q.times(x),
): Side {
  const transpose = A.transposed();
  const gradient = cost.slice();
  if (Q.count > 0) for (let j = 0; j < x.length; j++) gradient[j] += Qx.values[j];
  const product = productOf(transpose, y, -1, gradient, Qx.terms);
  const scales = addFloors(product, cost);
  return {
    variables: { values: product.values, scales },
    rows: { values: y, scales: entryScales(transpose, y, product) },
  };
}

/** Adds factor * M v to the values, and the sizes of its terms to `terms`. */
function productOf(
  M: Triplets,
  v: Float64Array,
  factor: number,
  values: Float64Array,
  terms: Float64Array,
): Product {
  const { count, row, col, value, height } = M;
  const least = new Float64Array(height).fill(Infinity);
  const most = new Float64Array(height);
  for (let k = 0; k < count; k++) {
    const i = row[k];
    const coefficient = value[k];
    const term = coefficient * v[col[k]];
    values[i] = factor > 0 ? values[i] + term : values[i] - term;
    terms[i] += term < 0 ? -term : term;
    const size = coefficient < 0 ? -coefficient : coefficient;
    if (size < least[i]) least[i] = size;
    if (size > most[i]) most[i] = size;
  }
  return { values, terms, least, most, isExceeded: new Uint8Array(height) };
}

/**
 * Turns a product's terms into scales. A sum's scale is the size of its terms and a floor, for when they all vanish.
 * The floor is 1, or the largest coefficient if that is less. A sum without a constant or a bound of its own has only
 * its coefficients to tell its units, so its floor is at least the smallest of them.
 */
function addFloors(
  { terms, least, most, isExceeded }: Product,
  constants: Float64Array,
  lower?: Float64Array,
  upper?: Float64Array,
): Float64Array {
  for (let i = 0; i < terms.length; i++) {
    const constant = Math.abs(constants[i]);
    const bound = lower && upper ? Math.min(Math.abs(lower[i]), Math.abs(upper[i])) : 0;
    const data = bound < Infinity ? constant + bound : constant;
    const largest = most[i];
    const floor = largest === 0 ? 1 : largest < 1 ? largest : data === 0 && least[i] > 1 ? least[i] : 1;
    const scale = constant + terms[i] + floor;
    terms[i] = scale;
    if (!(scale + data < largest)) continue;
    isExceeded[i] = 1;
    least[i] = scale + data;
  }
  return terms;
}

/** An entry's scale is its size and a floor of 1, or less if a change of 1 would exceed a sum's scale. */
function entryScales(
  { count, row, col, value, width }: Triplets,
  v: Float64Array,
  { least: reach, isExceeded }: Product,
): Float64Array {
  const scales = new Float64Array(width).fill(1);
  for (let k = isExceeded.includes(1) ? 0 : count; k < count; k++) {
    if (isExceeded[row[k]] === 0) continue;
    const floor = reach[row[k]] / Math.abs(value[k]);
    if (floor < scales[col[k]]) scales[col[k]] = floor;
  }
  for (let j = 0; j < width; j++) scales[j] += Math.abs(v[j]);
  return scales;
}
