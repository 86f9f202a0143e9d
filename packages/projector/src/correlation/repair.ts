import { BlockSpace, type Monitor, maxAbs, norm } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import { BlockPreconditioner } from "./block-preconditioner.js";
import type { CorrelationInput } from "./correlation-input.js";
import { EntryMap } from "./entry-map.js";
import { type Eigenpair, inspectFixedBlocks, orthonormalize } from "./fixed-blocks.js";
import { projectOntoSlice, type SliceProjection } from "./semismooth-newton.js";
import type { Slice } from "./slice.js";

/**
 * The residual aimed at, as a share of ||b||, whatever the tolerance: the last digits cost one Newton step, and
 * putting the fixed entries back must not break a small floor.
 */
const GOAL = 1e-13;
/** With weights further apart than this, a shift of the whole spectrum that suits the heavy rows upsets the light ones. */
const EVEN_WEIGHTS = 0.1;

/** Why no matrix has the fixed entries. */
export interface Conflict {
  /** Zero where X is free, with <W, G - floor I> < 0 on a unit diagonal. */
  readonly W: Float64Array;
  /** Otherwise W is psd only on the face that singular fixed blocks leave. */
  readonly isPsd: boolean;
  /** The least eigenvalue of the fully fixed block at fault, where there is one. */
  readonly eigenvalue?: number;
}

export interface Repair {
  readonly outcome: SliceProjection["outcome"];
  /** A correlation matrix above the floor. It has the fixed entries only as nearly as the run converged. */
  readonly X: Float64Array;
  /** Estimates the unweighted distance from X to the true projection. */
  readonly error: number;
  /** How far a fixed block, and so X, falls below the floor. */
  readonly violation?: number;
  readonly conflict?: Conflict;
}

/** With D^2 the weights, Y = D (X - floor I) D is the projection of D (G - floor I) D onto a slice of the cone. */
export async function repair(
  input: CorrelationInput,
  backend: Backend,
  arena: Arena,
  monitor: Monitor,
): Promise<Repair> {
  const { n, G, kept, weights, floor } = input;
  const { negative, blocks, nulls, neglected, least } = inspectFixedBlocks(input, backend);
  const identity = (): Float64Array => toCorrelation(new Float64Array(n * n), n, floor);
  if (negative) {
    const W = G.map((_, at) => negative.v[at % n] * negative.v[Math.floor(at / n)]);
    const conflict = { W, isPsd: true, eigenvalue: negative.value + floor };
    return { outcome: "empty", X: identity(), error: Infinity, conflict };
  }
  if (floor === 1) return { outcome: "converged", X: identity(), error: 0 };

  const heaviest = maxAbs(weights);
  const d = weights.map((weight) => Math.sqrt(weight / heaviest));
  const lightest = d.reduce((lowest, value) => Math.min(lowest, value)) ** 2;
  const space = new BlockSpace([{ kind: "psd", size: n }], backend, arena);
  // Giving the target the diagonal that Y must have changes only the multipliers, and starts them well.
  const target = space.zeros();
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) target[i + j * n] = d[i] * d[j] * (i === j ? 1 - floor : G[i + j * n]);
  }
  addEigenpairs(target, -1, nulls, d, backend);
  // Each row undoes its entry's weight, so residuals are in correlations.
  const factor = Float64Array.from(kept.row, (i, k) => 1 / (d[i] * d[kept.col[k]]));
  const map = new EntryMap(space, kept, factor);
  const b = new Float64Array(map.rows);
  map.apply(b, target);

  const basis = orthonormalize(nulls.map(({ v }) => v.map((value, i) => value / d[i])));
  const kernel = basis.length > 0 ? arena.doubles(n * basis.length) : undefined;
  for (const [j, v] of basis.entries()) kernel?.set(v, j * n);
  const slice: Slice = {
    map,
    b,
    kernel,
    identity: lightest >= EVEN_WEIGHTS ? factor.map((value, k) => (k < n ? 1 / value : 0)) : undefined,
    // With only the diagonal fixed, the identity is feasible.
    traceBound: map.rows > n ? d.reduce((trace, _, i) => trace + target[i * (n + 1)], 0) : undefined,
    thickness: least * lightest,
    preconditioner: new BlockPreconditioner(n, blocks, kept, factor, basis.length, backend, arena),
  };
  const { outcome, X: Y, y, error } = await projectOntoSlice(slice, target, GOAL * norm(b), monitor);

  addEigenpairs(Y, 1, nulls, d, backend);
  const X = toCorrelation(Y, n, floor);
  let moved = 0;
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < j; i++) moved += 2 * (X[i + j * n] - Y[i + j * n] / (d[i] * d[j])) ** 2;
  }
  // Along an eigenvector v of a fixed block, ||X v||^2 can reach its eigenvalue times ||X||.
  const withheld = 2 * neglected * norm(X);
  const violation = nulls.reduce((most, { value }) => Math.max(most, -value), 0);
  const result = { outcome, X, violation, error: error / lightest + Math.sqrt(moved) + Math.sqrt(withheld) };
  return outcome === "empty" ? { ...result, conflict: toConflict(slice, y, d) } : result;
}

/** Y += sign * the sum of value (D v)(D v)' */
function addEigenpairs(
  Y: Float64Array,
  sign: number,
  pairs: Eigenpair[],
  d: Float64Array,
  backend: Backend,
): void {
  const n = d.length;
  const [left, right] = [new Float64Array(n * pairs.length), new Float64Array(n * pairs.length)];
  for (const [j, { v, value }] of pairs.entries()) {
    for (let i = 0; i < n; i++) [left[i + j * n], right[i + j * n]] = [d[i] * v[i], value * d[i] * v[i]];
  }
  if (pairs.length > 0) backend.gemm("N", "T", n, n, pairs.length, sign, left, right, 1, Y);
}

/** -A*(y) is psd but for a multiple of I, which the proof of emptiness has room for. */
function toConflict({ map, kernel }: Slice, y: Float64Array, d: Float64Array): Conflict {
  const n = d.length;
  const [W, values] = [new Float64Array(n * n), new Float64Array(n)];
  map.adjoint(W, y);
  map.space.backend.eigen(n, W.slice(), values, false);
  const shift = kernel ? 0 : Math.max(0, values[n - 1]);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) W[i + j * n] = d[i] * d[j] * ((i === j ? shift : 0) - W[i + j * n]);
  }
  return { W, isPsd: !kernel };
}

/** Scales the psd Y to the diagonal 1 - floor, which keeps it psd, and adds floor I. */
function toCorrelation(Y: Float64Array, n: number, floor: number): Float64Array {
  const scale = Float64Array.from({ length: n }, (_, i) =>
    Y[i * (n + 1)] > 0 ? Math.sqrt((1 - floor) / Y[i * (n + 1)]) : 0,
  );
  const X = new Float64Array(n * n);
  for (let j = 0; j < n; j++) {
    X[j * (n + 1)] = 1;
    for (let i = 0; i < j; i++)
      X[i + j * n] = X[j + i * n] = Math.max(-1, Math.min(1, Y[i + j * n] * scale[i] * scale[j]));
  }
  return X;
}
