import { addScaled, dot, norm, setScaled } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { CorrelationInput } from "./correlation-input.js";

/** An eigenvalue within this share of the largest, times the block's order, is zero but for rounding. */
const ROUNDING = 4 * Number.EPSILON;
/** A unit vector with less than this outside the span of the others adds nothing to it. */
const INDEPENDENT = 1e-6;

/** What the fully fixed principal submatrices say about X - floor I, before any iteration. */
export interface FixedBlocks {
  /** A vector v, within one such submatrix, with v'(X - floor I) v < 0. */
  readonly negative?: Float64Array;
  /** Vectors that X - floor I must send to zero. Newton's method would approach such a face only slowly. */
  readonly nullVectors: Float64Array[];
}

export function inspectFixedBlocks(input: CorrelationInput, backend: Backend): FixedBlocks {
  const { n, G, floor } = input;
  const nullVectors: Float64Array[] = [];
  for (const members of findBlocks(input)) {
    const k = members.length;
    const [U, values] = [new Float64Array(k * k), new Float64Array(k)];
    for (const [a, i] of members.entries()) {
      for (const [b, j] of members.entries()) U[a + b * k] = i === j ? 1 - floor : G[i + j * n];
    }
    backend.eigen(k, U, values, true);
    const zero = ROUNDING * k * Math.max(1, values[k - 1]);
    for (let b = 0; b < k && values[b] <= zero; b++) {
      const v = new Float64Array(n);
      for (const [a, i] of members.entries()) v[i] = U[a + b * k];
      if (values[b] < -zero) return { negative: v, nullVectors: [] };
      nullVectors.push(v);
    }
  }
  return { nullVectors };
}

/** Sets of variables with all their correlations fixed: each pair at its limit, and greedily grown cliques. */
function* findBlocks({ n, G, kept, floor }: CorrelationInput): Generator<number[]> {
  const neighbours = Array.from({ length: n }, () => new Set<number>());
  for (let k = n; k < kept.row.length; k++) {
    neighbours[kept.row[k]].add(kept.col[k]);
    neighbours[kept.col[k]].add(kept.row[k]);
  }
  const home = new Int32Array(n).fill(-1);
  for (let seed = 0; seed < n; seed++) {
    if (home[seed] >= 0 || neighbours[seed].size === 0) continue;
    const members = [seed];
    for (const i of neighbours[seed]) if (members.every((j) => neighbours[i].has(j))) members.push(i);
    for (const i of members) home[i] = seed;
    yield members;
  }
  for (let k = n; k < kept.row.length; k++) {
    const [i, j] = [kept.row[k], kept.col[k]];
    if (home[i] !== home[j] && Math.abs(G[i + j * n]) >= 1 - floor - ROUNDING) yield [i, j];
  }
}

/** An orthonormal basis of the vectors' span. Overwrites them. */
export function orthonormalize(vectors: Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const v of vectors) {
    setScaled(v, 1 / norm(v), v);
    // The second pass removes the first one's rounding.
    for (let pass = 0; pass < 2; pass++) for (const u of basis) addScaled(v, -dot(u, v), u);
    if (norm(v) < INDEPENDENT) continue;
    setScaled(v, 1 / norm(v), v);
    basis.push(v);
  }
  return basis;
}
