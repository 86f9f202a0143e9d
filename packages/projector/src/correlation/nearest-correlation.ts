import { Monitor, norm, requireMemory, withArena } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import { ESTIMATE_ALLOWANCE, type SideReport, type SolveResult } from "@sdproj/model";
import { type CorrelationInput, type CorrelationOptions, readCorrelationInput } from "./correlation-input.js";
import { describe } from "./describe.js";
import { type Repair, repair } from "./repair.js";

/** The nearest correlation matrix, with its distance and error estimate. */
export interface CorrelationResult
  extends Pick<
    SolveResult,
    "status" | "message" | "dimacs" | "iterations" | "seconds" | "timings" | "backend" | "warnings"
  > {
  /** A correlation matrix above the floor, whatever the status. When `optimal`, it has the fixed entries exactly. */
  matrix: number[][];
  /** For covariance input: `matrix` with the given variances. */
  covariance?: number[][];
  /** The weighted Frobenius distance between the given correlations and `matrix`. */
  distance: number;
  /** Always 0: every feasible matrix is optimal, and `primal` describes the projection onto them. */
  objective: number;
  primal: SideReport;
  /**
   * For `primal_infeasible`: a psd W, zero where the matrix is free, whose inner product with X - floor I would
   * be negative. It is missing when the proof also rests on a singular block of fixed entries.
   */
  certificate?: number[][];
}

/** Most matrices take under 10 Newton steps; extreme weights or entries can take ten times that. */
const MAX_ITERATIONS = 300;
/** The n x n matrices in the backend's memory at once, with the eigensolver's own. */
const MATRICES = 9;
/** The error that rounding its entries leaves in a correlation matrix's eigenvalues, over its order. */
const ROUNDING = 2 * Number.EPSILON;

/** The correlation matrix nearest to a symmetric matrix, which is given by its rows. */
export async function nearestCorrelation(
  matrix: readonly ArrayLike<number>[],
  backend: Backend,
  options: CorrelationOptions = {},
): Promise<CorrelationResult> {
  const input = readCorrelationInput(matrix, options);
  const { n, G, floor } = input;
  requireMemory(backend, 8 * MATRICES * n * n);
  const monitor = new Monitor(options, MAX_ITERATIONS);
  const arena = backend.arena();
  const found: Repair = isValid(input, backend)
    ? { outcome: "converged", X: withFixedEntries(input, G), error: 0 }
    : await repair(input, backend, arena, monitor).finally(() => arena.release());
  const { conflict } = found;

  // Putting the fixed entries back exactly moves the eigenvalues by as much as those entries were off.
  const exact = withFixedEntries(input, found.X);
  const miss = distanceBetween(exact, found.X, new Float64Array(n).fill(1));
  const isFeasible =
    !conflict && miss <= monitor.tolerance && (floor === 0 || exceeds(exact, n, floor / 2, backend));
  const X = uncorrelated(input, isFeasible ? exact : found.X);
  const estimate = (found.error + miss) / (1 + norm(X));
  const isAccurate = isFeasible && estimate <= ESTIMATE_ALLOWANCE * monitor.tolerance;
  const unfinished = found.outcome === "stopped" ? monitor.stopped : undefined;
  const status = conflict ? "primal_infeasible" : (unfinished ?? (isAccurate ? "optimal" : "inaccurate"));

  const distance = distanceBetween(X, G, input.weights);
  const errorEstimate = Number.isFinite(estimate) ? estimate : null;
  // With C = 0, y = 0 and S = 0 are optimal, so only X can have errors. 1 + max|b| is 2.
  const [residual, violation] = isFeasible ? [0, (miss + (found.violation ?? 0)) / 2] : [miss / 2, 0];
  return {
    status,
    message: describe(status, input, distance, conflict),
    matrix: toRows(n, X),
    ...(options.covariance && { covariance: toCovariance(matrix, G, X) }),
    ...(conflict?.isPsd && { certificate: toRows(n, conflict.W) }),
    distance,
    objective: 0,
    dimacs: [residual, violation, 0, 0, 0, 0],
    primal: { status, distance, errorEstimate, ...feasibleSet(input, backend) },
    iterations: monitor.iterations,
    seconds: monitor.seconds,
    timings: monitor.timings,
    backend: backend.name,
  };
}

/** A variable of zero variance has no correlations in the nearest matrix either, but for rounding. */
function uncorrelated({ n, constant }: CorrelationInput, X: Float64Array): Float64Array {
  if (!constant.includes(true)) return X;
  return X.map((value, at) =>
    at % (n + 1) !== 0 && (constant[at % n] || constant[Math.floor(at / n)]) ? 0 : value,
  );
}

function distanceBetween(X: Float64Array, Y: Float64Array, weights: Float64Array): number {
  const n = weights.length;
  const roots = weights.map(Math.sqrt);
  let squares = 0;
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) squares += (roots[i] * roots[j] * (X[i + j * n] - Y[i + j * n])) ** 2;
  }
  return Math.sqrt(squares);
}

/** The set's shape is known when the fixed entries, with zeros elsewhere, are a point inside it. */
function feasibleSet(input: CorrelationInput, backend: Backend): Pick<SideReport, "dimension" | "rank"> {
  const { n, kept, floor } = input;
  const isInside = exceeds(
    withFixedEntries(input, new Float64Array(n * n)),
    n,
    floor + ROUNDING * n * n,
    backend,
  );
  return isInside
    ? { dimension: (n * (n + 1)) / 2 - kept.row.length, rank: n }
    : { dimension: null, rank: null };
}

/** Where a correlation is as it was given, so is its covariance, to the last digit. */
function toCovariance(given: readonly ArrayLike<number>[], G: Float64Array, X: Float64Array): number[][] {
  const n = given.length;
  const deviations = given.map((row, i) => Math.sqrt(row[i]));
  return toRows(n, X).map((row, i) =>
    row.map((value, j) => {
      if (deviations[i] === 0 || deviations[j] === 0) return 0;
      if (value === G[i * n + j]) return given[Math.min(i, j)][Math.max(i, j)];
      return value * (deviations[i] * deviations[j]);
    }),
  );
}

/** A matrix that needs no repair comes back with the very same digits, even if rounding hides that it is psd. */
function isValid(input: CorrelationInput, backend: Backend): boolean {
  return exceeds(withFixedEntries(input, input.G), input.n, input.floor || -ROUNDING * input.n, backend);
}

/** A copy of X with a unit diagonal and the fixed entries. */
function withFixedEntries({ n, G, kept: { row, col } }: CorrelationInput, X: Float64Array): Float64Array {
  const out = X.slice();
  for (const [k, i] of row.entries())
    out[i + col[k] * n] = out[col[k] + i * n] = k < n ? 1 : G[i + col[k] * n];
  return out;
}

/** Whether X - floor I passes Cholesky. */
function exceeds(X: Float64Array, n: number, floor: number, backend: Backend): boolean {
  return withArena(backend, (arena) => {
    const L = arena.doubles(n * n);
    L.set(X);
    for (let i = 0; i < n; i++) L[i * (n + 1)] -= floor;
    return backend.cholesky(n, L);
  });
}

function toRows(n: number, M: Float64Array): number[][] {
  return Array.from({ length: n }, (_, i) => {
    const row = new Array<number>(n);
    for (let j = 0; j < n; j++) row[j] = M[i * n + j];
    return row;
  });
}
