import { asDoubles } from "../as-doubles.js";
import type { Domain, FlatProgram } from "./flat-program.js";
import { gradient, multiplyWithScales } from "./scale-loops.js";
import type { Sums, Triplets } from "./triplets.js";

export const NO_NUMBERS = new Float64Array(0);

/** A vector, and what each entry's violation is measured against. */
export interface Scaled {
  readonly values: Float64Array;
  readonly scales: Float64Array;
}

/** An entry for each variable, and one for each row. */
export interface ScaledPoint {
  readonly variables: Scaled;
  readonly rows: Scaled;
}

/** Qx + cost, with the sizes of the terms of Qx. */
export interface Gradient extends Sums {
  readonly objective: number;
  /** One more than the largest entry of the cost or of Qx. */
  readonly scale: number;
}

export function gradientAt({ Q, cost, offset }: FlatProgram, x: Float64Array): Gradient {
  const n = cost.length;
  const values = new Float64Array(n);
  const terms = new Float64Array(n);
  const totals = new Float64Array(2);
  gradient(Q.count, Q.row, Q.col, Q.value, n, cost, asDoubles(x, n), values, terms, totals);
  return { values, terms, objective: offset + totals[0], scale: 1 + totals[1] };
}

/** x and Ax + constants. */
export function primalSide({ A, constants, rows }: FlatProgram, x: Float64Array): ScaledPoint {
  const start = { values: constants.slice(), terms: new Float64Array(A.height) };
  const { entries, sums } = scaledProduct(A, 1, x, constants, rows, start);
  return { variables: entries, rows: sums };
}

/** The reduced costs, Qx + cost - A'y, and y. They take the gradient's arrays. */
export function dualSide(
  flat: FlatProgram,
  x: Float64Array,
  y: Float64Array,
  gradient = gradientAt(flat, x),
): ScaledPoint {
  const { entries, sums } = scaledProduct(flat.A.transposed(), -1, y, flat.cost, undefined, gradient);
  return { variables: sums, rows: entries };
}

// biome-ignore format: as the loop groups its operands
function scaledProduct(
  { count, row, col, value, height, width }: Triplets, factor: number, given: Float64Array,
  constants: Float64Array, bounds: Domain | undefined, { values, terms }: Sums,
): { entries: Scaled; sums: Scaled } {
  const v = asDoubles(given, width);
  const scales = new Float64Array(width);
  multiplyWithScales(count, row, col, value, height, width, factor, v,
    constants, bounds !== undefined, bounds?.lower ?? NO_NUMBERS, bounds?.upper ?? NO_NUMBERS,
    new Float64Array(2 * height), values, terms, scales,
  );
  return { entries: { values: v, scales }, sums: { values, scales: terms } };
}
