import type { Domain, FlatProgram } from "./flat-program.js";
import { type Sums, sumsOf, type Triplets } from "./triplets.js";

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

/** x and Ax + constants. */
export function primalSide({ A, constants, rows }: FlatProgram, x: Float64Array): Side {
  const data = new Float64Array(constants.length);
  for (let i = 0; i < data.length; i++) data[i] = Math.abs(constants[i]) + nearestBound(rows, i);
  const [entries, sums] = scalesOf(A, x, A.times(x, 1, sumsOf(constants)), data);
  return { variables: entries, rows: sums };
}

/** The reduced costs, Qx + cost - A'y, and y. */
export function dualSide({ A, Q, cost }: FlatProgram, x: Float64Array, y: Float64Array): Side {
  const transpose = A.transposed();
  const reduced = transpose.times(y, -1, Q.times(x, 1, sumsOf(cost)));
  const [entries, sums] = scalesOf(transpose, y, reduced, cost);
  return { variables: sums, rows: entries };
}

function nearestBound({ lower, upper }: Domain, i: number): number {
  const size = Math.min(Math.abs(lower[i]), Math.abs(upper[i]));
  return size < Infinity ? size : 0;
}

/**
 * A sum's scale is the size of its terms and a floor, for when they all vanish. The floor is 1, or the largest
 * coefficient if that is less. A sum without `data` of its own has only its coefficients to tell its units, so its floor
 * is at least the smallest of them. An entry's floor is 1, or less if a change of 1 would exceed a sum's scale.
 */
function scalesOf(
  M: Triplets,
  v: Float64Array,
  sums: Sums,
  data: Float64Array,
): [entries: Scaled, sums: Scaled] {
  const { count, row, col, value, height, width } = M;
  const [least, most] = [new Float64Array(height).fill(Infinity), new Float64Array(height)];
  for (let k = 0; k < count; k++) {
    const size = Math.abs(value[k]);
    if (size < least[row[k]]) least[row[k]] = size;
    if (size > most[row[k]]) most[row[k]] = size;
  }
  const scales = sums.terms;
  for (let i = 0; i < height; i++)
    scales[i] += most[i] === 0 ? 1 : Math.min(data[i] === 0 ? Math.max(1, least[i]) : 1, most[i]);
  const units = new Float64Array(width).fill(1);
  for (let k = 0; k < count; k++) {
    const unit = (scales[row[k]] + Math.abs(data[row[k]])) / Math.abs(value[k]);
    if (unit < units[col[k]]) units[col[k]] = unit;
  }
  for (let j = 0; j < width; j++) units[j] += Math.abs(v[j]);
  return [
    { values: v, scales: units },
    { values: sums.values, scales },
  ];
}
