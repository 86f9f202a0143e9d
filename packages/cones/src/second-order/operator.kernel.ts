// The loops of SecondOrderOperator. Cone k has the eigenvalues high, middle and low at 3k, 3k + 1 and 3k + 2.
import type { Int } from "@sdproj/linalg";
import { listBlock } from "../layout.kernel.js";

/** Up to this size a dense block has fewer entries than a diagonal and two extra rows. */
export const DENSE_SIZE = 4;

/** out[to...] is the matrix with the axis axis[at...] and these eigenvalues, times v[from...]. */
// biome-ignore format: the matrix, then the operands
export function apply(
  axis: Float64Array, at: Int, size: Int, high: number, middle: number, low: number,
  out: Float64Array, to: Int, v: Float64Array, from: Int,
): void {
  let along = 0.0;
  for (let i = 1; i < size; i++) along += axis[at + i] * v[from + i];
  const up = 0.5 * high * (v[from] + along);
  const down = 0.5 * low * (v[from] - along);
  out[to] = up + down;
  for (let i = 1; i < size; i++) {
    out[to + i] = middle * (v[from + i] - along * axis[at + i]) + (up - down) * axis[at + i];
  }
}

// biome-ignore format: the cones, then the operands
export function operatorMultiply(
  count: Int, starts: Int32Array, offsets: Int32Array, axis: Float64Array, spectrum: Float64Array,
  out: Float64Array, v: Float64Array,
): void {
  for (let k = 0; k < count; k++) {
    const size = offsets[k + 1] - offsets[k];
    apply(axis, offsets[k], size, spectrum[3 * k], spectrum[3 * k + 1], spectrum[3 * k + 2], out, starts[k], v, starts[k]);
  }
}

/** The entries of the negated matrix, in the order of `operatorPattern`. */
export function operatorEntries(
  count: Int,
  offsets: Int32Array,
  axis: Float64Array,
  spectrum: Float64Array,
  values: Float64Array,
): void {
  for (let k = 0, next = 0; k < count; k++) {
    const at = offsets[k];
    const size = offsets[k + 1] - at;
    const high = spectrum[3 * k];
    const middle = spectrum[3 * k + 1];
    const low = spectrum[3 * k + 2];
    if (size <= DENSE_SIZE) {
      const mean = 0.5 * (high + low);
      const spread = 0.5 * (high - low);
      values[next++] = -mean;
      for (let j = 1; j < size; j++) {
        const u = axis[at + j];
        values[next++] = -spread * u;
        for (let i = 1; i < j; i++) values[next++] = (middle - mean) * axis[at + i] * u;
        values[next++] = middle * (u * u - 1) - mean * u * u;
      }
      continue;
    }
    // The matrix is middle I - a a' + b b', with a along (1, -u) and b along (1, u). As |a|^2 = middle - low,
    // [-middle I, a; a', -1] is negative definite, and b's row takes the pivot +1.
    const a = Math.sqrt(0.5 * Math.max(middle - low, 0));
    const b = Math.sqrt(0.5 * Math.max(high - middle, 0));
    for (let i = 0; i < size; i++) {
      values[next++] = -middle;
      values[next++] = i === 0 ? a : -a * axis[at + i];
      values[next++] = i === 0 ? b : b * axis[at + i];
    }
    values[next++] = -1;
    values[next++] = 1;
  }
}

export function operatorPattern(
  count: Int,
  starts: Int32Array,
  offsets: Int32Array,
  m: Int,
  rows: Int32Array,
  columns: Int32Array,
): void {
  for (let k = 0, next = 0, extra = m; k < count; k++) {
    const size = offsets[k + 1] - offsets[k];
    if (size <= DENSE_SIZE) {
      next = listBlock(rows, columns, next, starts[k], size);
      continue;
    }
    for (let row = starts[k]; row < starts[k] + size; row++) {
      for (let j = 0; j < 3; j++, next++) {
        rows[next] = row;
        columns[next] = j === 0 ? row : extra + j - 1;
      }
    }
    for (let j = 0; j < 2; j++) next = listBlock(rows, columns, next, extra++, 1);
  }
}
