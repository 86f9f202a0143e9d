import {
  isIndex,
  isList,
  requireFinite,
  requireList,
  requireNumbers,
  requireSymmetric,
  show,
} from "./checks.js";
import { InputError } from "./input-error.js";

/** A row, a column (both from 0) and a value. */
export type Triplet = readonly [row: number, col: number, value: number];

/** A matrix by its nonzero entries. Where it must be symmetric, one triangle is enough. */
export interface SparseMatrix {
  readonly triplets: readonly (Triplet | readonly number[])[];
}

/** A matrix as an array of rows, or as `{ triplets }`. */
export type MatrixInput = readonly ArrayLike<number>[] | SparseMatrix;

export function isSparse(value: unknown): value is SparseMatrix {
  return typeof value === "object" && value !== null && "triplets" in value;
}

/** The nonzero entries of a matrix of the given shape. */
export function readMatrix(what: string, input: MatrixInput, rows: number, cols: number): Triplet[] {
  const entries: Triplet[] = [];
  if (isSparse(input)) {
    requireList(`the triplets of ${what}`, input.triplets);
    const seen = new Set<number>();
    for (const triplet of input.triplets) {
      requireList(`a triplet of ${what}`, triplet, 3);
      const [i, j, value] = triplet;
      const where = `entry (${show(i)}, ${show(j)}) of ${what}`;
      if (!isIndex(i, rows) || !isIndex(j, cols)) {
        throw new InputError(`${where} is outside a ${rows} x ${cols} matrix, whose indices start at 0`);
      }
      requireFinite(where, value);
      if (seen.has(i * cols + j)) throw new InputError(`${where} is given twice`);
      seen.add(i * cols + j);
      if (value !== 0) entries.push([i, j, value]);
    }
    return entries;
  }
  if (!isList(input))
    throw new InputError(`${what} must be an array of rows or { triplets }, not ${show(input)}`);
  requireList(what, input, rows);
  for (let i = 0; i < rows; i++) {
    requireNumbers(`${what}[${i}]`, input[i], cols);
    for (let j = 0; j < cols; j++) if (input[i][j] !== 0) entries.push([i, j, input[i][j]]);
  }
  return entries;
}

/** The nonzero entries, with row <= col, of a symmetric matrix. Triplets may give either triangle or both. */
export function readSymmetric(what: string, input: MatrixInput, n: number): Triplet[] {
  const entries = readMatrix(what, input, n, n);
  if (!isSparse(input)) {
    const flat = new Float64Array(n * n);
    for (const [i, j, value] of entries) flat[i * n + j] = value;
    requireSymmetric(what, flat, n);
    return entries.filter(([i, j]) => i <= j);
  }
  const upper = new Map<number, Triplet>();
  for (const [i, j, value] of input.triplets) {
    const [row, col] = i <= j ? [i, j] : [j, i];
    const mirror = upper.get(row * n + col)?.[2] ?? value;
    if (mirror !== value) {
      throw new InputError(
        `${what} is not symmetric: (${j}, ${i}) is ${mirror}, but (${i}, ${j}) is ${value}`,
      );
    }
    upper.set(row * n + col, [row, col, value]);
  }
  return [...upper.values()].filter(([, , value]) => value !== 0);
}
