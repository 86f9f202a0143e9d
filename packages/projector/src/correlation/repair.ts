import { BlockSpace, type Monitor, norm } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import type { CorrelationInput } from "./correlation-input.js";
import { EntryMap } from "./entry-map.js";
import { inspectFixedBlocks, orthonormalize } from "./fixed-blocks.js";
import { projectOntoSlice, type SliceProjection } from "./semismooth-newton.js";

/** The residual aimed at, as a share of the tolerance: one more Newton step buys that, and small distances need it. */
const GOAL_SHARE = 1e-6;
/** Eigendecompositions leave about this residual, as a share of ||b||. */
const LEAST_GOAL = 1e-14;

export interface Repair {
  readonly outcome: SliceProjection["outcome"];
  /** A correlation matrix above the floor. It has the fixed entries only as nearly as the run converged. */
  readonly X: Float64Array;
  /** Estimates the unweighted distance from X to the true projection. */
  readonly error: number;
  /** For an empty set, a matrix W that is zero where X is free, with <W, G - floor I> < 0 on a unit diagonal. */
  readonly conflict?: { readonly W: Float64Array; readonly isPsd: boolean };
}

/** With D^2 the weights, Y = D (X - floor I) D is the projection of D (G - floor I) D onto a slice of the cone. */
export async function repair(
  input: CorrelationInput,
  backend: Backend,
  arena: Arena,
  monitor: Monitor,
): Promise<Repair> {
  const { n, G, kept, weights, floor } = input;
  const { negative, nullVectors } = inspectFixedBlocks(input, backend);
  if (negative) {
    const W = G.map((_, at) => negative[at % n] * negative[Math.floor(at / n)]);
    return {
      outcome: "empty",
      X: toCorrelation(new Float64Array(n * n), n, floor),
      error: Infinity,
      conflict: { W, isPsd: true },
    };
  }
  if (floor === 1)
    return { outcome: "converged", X: toCorrelation(new Float64Array(n * n), n, floor), error: 0 };

  const heaviest = weights.reduce((most, weight) => Math.max(most, weight));
  const d = weights.map((weight) => Math.sqrt(weight / heaviest));
  const space = new BlockSpace([{ kind: "psd", size: n }], backend, arena);
  // Giving the target the diagonal that Y must have changes only the multipliers, and starts them well.
  const target = space.zeros();
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) target[i + j * n] = d[i] * d[j] * (i === j ? 1 - floor : G[i + j * n]);
  }
  // Each row undoes its entry's weight, so residuals are in correlations.
  const factor = Float64Array.from(kept.row, (i, k) => 1 / (d[i] * d[kept.col[k]]));
  const map = new EntryMap(space, kept, factor);
  const b = new Float64Array(map.rows);
  map.apply(b, target);

  const basis = orthonormalize(nullVectors.map((v) => v.map((value, i) => value / d[i])));
  const kernel = basis.length > 0 ? arena.doubles(n * basis.length) : undefined;
  for (const [j, v] of basis.entries()) kernel?.set(v, j * n);
  // With only the diagonal fixed, the identity is feasible.
  const traceBound = map.rows > n ? (1 - floor) * norm(d) ** 2 : undefined;
  const goal = Math.max(LEAST_GOAL, GOAL_SHARE * monitor.tolerance) * norm(b);
  const {
    outcome,
    X: Y,
    y,
    error,
  } = await projectOntoSlice({ map, b, traceBound, kernel }, target, goal, monitor);

  const X = toCorrelation(Y, n, floor);
  const lightest = d.reduce((least, value) => Math.min(least, value)) ** 2;
  let moved = 0;
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < j; i++) moved += 2 * (X[i + j * n] - Y[i + j * n] / (d[i] * d[j])) ** 2;
  }
  const result = { outcome, X, error: error / lightest + Math.sqrt(moved) };
  if (outcome !== "empty") return result;

  // -A*(y) is psd but for a multiple of I, which the proof of emptiness has room for.
  const [W, values] = [new Float64Array(n * n), new Float64Array(n)];
  map.adjoint(W, y);
  backend.eigen(n, W.slice(), values, false);
  const shift = kernel ? 0 : Math.max(0, values[n - 1]);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) W[i + j * n] = d[i] * d[j] * ((i === j ? shift : 0) - W[i + j * n]);
  }
  return { ...result, conflict: { W, isPsd: !kernel } };
}

/** Scales the psd Y to the diagonal 1 - floor, which keeps it psd, and adds floor I. */
function toCorrelation(Y: Float64Array, n: number, floor: number): Float64Array {
  const scale = Float64Array.from({ length: n }, (_, i) =>
    Y[i * (n + 1)] > 0 ? Math.sqrt((1 - floor) / Y[i * (n + 1)]) : 0,
  );
  const X = new Float64Array(n * n);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++)
      X[i + j * n] = i === j ? 1 : Math.max(-1, Math.min(1, Y[i + j * n] * (scale[i] * scale[j])));
  }
  return X;
}
