import type { SymmetricPattern } from "../sparse-ldl.js";
import { random } from "./matrices.js";

export interface QuasiDefinite {
  readonly pattern: SymmetricPattern;
  readonly signs: Int8Array;
  readonly values: Float64Array;
}

/** A diagonally dominant matrix with mixed signs. `above(j)` lists rows of column j; those from j on are dropped. */
export function quasiDefinite(order: number, above: (j: number) => number[], seed: number): QuasiDefinite {
  const start = new Int32Array(order + 1);
  const rows: number[] = [];
  for (let j = 0; j < order; j++) {
    for (const i of Int32Array.from(new Set(above(j))).sort()) if (i >= 0 && i < j) rows.push(i);
    start[j + 1] = rows.push(j);
  }
  const signs = Int8Array.from(random(order, seed + 1), (value) => (value < 0 ? -1 : 1));
  const values = random(rows.length, seed);
  const sums = new Float64Array(order).fill(1);
  for (let j = 0; j < order; j++) {
    for (let p = start[j]; p < start[j + 1] - 1; p++) {
      sums[j] += Math.abs(values[p]);
      sums[rows[p]] += Math.abs(values[p]);
    }
  }
  for (let j = 0; j < order; j++) values[start[j + 1] - 1] = signs[j] * sums[j];
  return { pattern: { order, start, index: Int32Array.from(rows) }, signs, values };
}

/** (K + diag(shift)) x by the definition. */
export function multiply(
  { pattern, values }: QuasiDefinite,
  shift: Float64Array,
  x: Float64Array,
): Float64Array {
  const y = x.map((value, i) => shift[i] * value);
  for (let j = 0; j < pattern.order; j++) {
    for (let p = pattern.start[j]; p < pattern.start[j + 1]; p++) {
      const i = pattern.index[p];
      y[i] += values[p] * x[j];
      if (i !== j) y[j] += values[p] * x[i];
    }
  }
  return y;
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}

/** `count` rows for column j, scattered over 0..order-1. */
export function scattered(order: number, count: number, j: number): number[] {
  return Array.from(random(count + 2, j).subarray(2), (value) => Math.floor(Math.abs(value) * order));
}

/** The five-point stencil on a square of this side. */
export function grid(side: number, seed: number): QuasiDefinite {
  return quasiDefinite(side * side, (j) => [j - side, j % side > 0 ? j - 1 : -1], seed);
}
