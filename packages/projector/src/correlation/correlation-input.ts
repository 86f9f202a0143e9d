import { InputError, type SolveOptions, validateOptions } from "@sdproj/model";
import type { Positions } from "./entry-map.js";

/** The options of `nearestCorrelation`. */
export interface CorrelationOptions extends Omit<SolveOptions, "onIterate"> {
  /** Marks with 1 or true the entries to keep, in either triangle or both. The diagonal's marks are ignored. */
  readonly fixed?: readonly ArrayLike<number | boolean>[];
  /** One positive number per variable. Entry (i, j) then has the weight w_i w_j in the squared distance. */
  readonly weights?: ArrayLike<number>;
  /** A floor, from 0 to 1, for the result's eigenvalues. Above 0, the result passes Cholesky. Default 0. */
  readonly minEigenvalue?: number;
  /** The matrix holds covariances. Their correlations are repaired, and the variances are kept, even zero ones. */
  readonly covariance?: boolean;
  /** The variables' names, for messages. Default: their numbers, from 1. */
  readonly labels?: readonly string[];
}

/** Mirror entries may differ by this share of their scale: a computed product's rounding, not a typo. */
const SYMMETRY_TOLERANCE = 1e-9;
/** Past this ratio, the rounding of one entry or weight exceeds the whole of another. */
const WIDEST_RATIO = 1 / Number.EPSILON;
/** A floor is raised to this times n, which is more than Cholesky's rounding on a unit diagonal. */
const LEAST_FLOOR = 64 * Number.EPSILON;

/** A checked request. */
export interface CorrelationInput {
  readonly n: number;
  /** The correlations as given, exactly symmetric. */
  readonly G: Float64Array;
  /** The diagonal, and then the fixed entries. */
  readonly kept: Positions;
  /** Marks the variables of zero variance. */
  readonly constant: readonly boolean[];
  /** The first of them that was given a covariance other than zero, or -1. */
  readonly misfit: number;
  readonly weights: Float64Array;
  readonly floor: number;
  name(variable: number): string;
}

export function readCorrelationInput(
  matrix: readonly ArrayLike<number>[],
  options: CorrelationOptions,
): CorrelationInput {
  validateOptions(options as SolveOptions);
  if (!Array.isArray(matrix) || matrix.length === 0)
    throw new InputError("the matrix must be an array of one or more rows");
  const n = matrix.length;
  const { fixed, weights, minEigenvalue = 0, covariance = false, labels } = options;
  if (labels !== undefined) requireLength("labels", labels, n);
  const name = (i: number): string => (labels ? JSON.stringify(labels[i]) : String(i + 1));
  const cell = (i: number, j: number): string => `row ${name(i)}, column ${name(j)}`;
  if (typeof covariance !== "boolean")
    throw new InputError(`covariance must be true or false, not ${show(covariance)}`);
  if (typeof minEigenvalue !== "number" || !(minEigenvalue >= 0 && minEigenvalue <= 1)) {
    throw new InputError(
      `the least eigenvalue must be a number from 0 to 1, their mean, not ${show(minEigenvalue)}`,
    );
  }
  if (weights !== undefined) requireLength("weights", weights, n);
  for (let i = 0; i < n; i++) {
    if (weights && !(Number.isFinite(weights[i]) && weights[i] > 0))
      throw new InputError(
        `the weight of variable ${name(i)} must be a positive number, not ${show(weights[i])}`,
      );
  }
  const shares = weights ? Float64Array.from(weights) : new Float64Array(n).fill(1);
  const sorted = shares.toSorted();
  if (sorted[n - 1] > WIDEST_RATIO * sorted[0]) {
    throw new InputError(
      `the weights run from ${sorted[0]} to ${sorted[n - 1]}, so the least would be lost in rounding`,
    );
  }
  const G = readCorrelations(matrix, covariance, cell);
  const kept = readMask(fixed, n, cell);
  const constant = matrix.map((row, i) => covariance && row[i] === 0);
  for (const [k, i] of kept.row.entries()) {
    const j = kept.col[k];
    if ((constant[i] || constant[j]) && matrix[i][j] !== 0)
      throw new InputError(`${cell(i, j)} is fixed at ${matrix[i][j]}, but a zero variance allows only 0`);
  }
  return {
    n,
    G,
    kept,
    constant,
    misfit: matrix.findIndex((row, i) => constant[i] && Array.from(row).some((value) => value !== 0)),
    weights: shares,
    floor: minEigenvalue && Math.max(minEigenvalue, LEAST_FLOOR * n),
    name,
  };
}

type CellName = (i: number, j: number) => string;

function readCorrelations(
  matrix: readonly ArrayLike<number>[],
  covariance: boolean,
  cell: CellName,
): Float64Array {
  const n = matrix.length;
  for (const [i, row] of matrix.entries()) {
    requireLength(`row ${i + 1} of the matrix`, row, n);
    for (let j = 0; j < n; j++) {
      if (!Number.isFinite(row[j]))
        throw new InputError(`${cell(i, j)} must be a finite number, not ${show(row[j])}`);
    }
    if (covariance && row[i] < 0)
      throw new InputError(`${cell(i, i)} is a negative variance, so that variable has no correlations`);
  }
  // A variable that does not vary is correlated with nothing.
  const deviations = matrix.map((row, i) => (covariance ? Math.sqrt(row[i]) || Infinity : 1));
  const G = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const lower = matrix[i][j] / deviations[i] / deviations[j];
      const upper = matrix[j][i] / deviations[i] / deviations[j];
      if (!(Math.abs(lower) <= WIDEST_RATIO))
        throw new InputError(`${cell(i, j)} is ${matrix[i][j]}, far too large for a correlation`);
      if (Math.abs(lower - upper) > SYMMETRY_TOLERANCE * Math.max(1, Math.abs(lower))) {
        const pair = `${cell(j, i)} is ${matrix[j][i]} but ${cell(i, j)} is ${matrix[i][j]}`;
        throw new InputError(`the matrix is not symmetric: ${pair}`);
      }
      G[i * n + j] = G[j * n + i] = covariance && i === j ? 1 : (lower + upper) / 2 + 0;
    }
  }
  return G;
}

function readMask(fixed: CorrelationOptions["fixed"], n: number, cell: CellName): Positions {
  const row = Array.from({ length: n }, (_, i) => i);
  const col = [...row];
  if (fixed !== undefined) {
    requireLength("the mask of fixed entries", fixed, n);
    for (let j = 0; j < n; j++) {
      requireLength(`row ${j + 1} of the mask`, fixed[j], n);
      for (let i = 0; i < n; i++) {
        const mark = fixed[j][i];
        if (typeof mark !== "boolean" && mark !== 0 && mark !== 1)
          throw new InputError(`${cell(j, i)} of the mask must be 0, 1, true or false, not ${show(mark)}`);
        if (i >= j || !(mark || fixed[i][j])) continue;
        row.push(i);
        col.push(j);
      }
    }
  }
  return { row: Int32Array.from(row), col: Int32Array.from(col) };
}

function requireLength(what: string, list: ArrayLike<unknown>, n: number): void {
  if (!Array.isArray(list) && !ArrayBuffer.isView(list))
    throw new InputError(`${what} must be an array, not ${show(list)}`);
  if (list.length !== n)
    throw new InputError(`${what} has length ${list.length}, but there are ${n} variables`);
}

function show(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}
