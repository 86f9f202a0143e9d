import { addScaled, dot, norm, setScaled } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { CorrelationInput } from "./correlation-input.js";

/** An eigenvalue within this share of the largest, times the block's order, is zero but for rounding. */
const ROUNDING = 4 * Number.EPSILON;
/** A unit vector with less than this outside the span of the others adds nothing to it. */
const INDEPENDENT = 1e-6;
/**
 * In a block with no other fixed entries, eigenvalues in this range count as zero too. Saved digits explain the
 * negative ones, and the positive ones leave too little room for Newton's method to work in.
 */
const NEARLY_ZERO = { least: -1e-10, most: 3e-7 };

/** An eigenpair of a fully fixed principal submatrix of X - floor I. */
export interface Eigenpair {
  readonly v: Float64Array;
  readonly value: number;
}

/** What the fully fixed principal submatrices say about X - floor I, before any iteration. */
interface FixedBlocks {
  /** Disjoint sets of two or more variables with all their correlations fixed. */
  readonly blocks: number[][];
  /** Directions that count as null. Newton's method would approach such a face only slowly. */
  readonly nulls: Eigenpair[];
  /** The sum of their eigenvalues that are not noise. */
  neglected: number;
  /** The least of the other eigenvalues. */
  least: number;
  negative?: Eigenpair;
}

export function inspectFixedBlocks(input: CorrelationInput, backend: Backend): FixedBlocks {
  const { n, G, floor } = input;
  const found: FixedBlocks = { blocks: [], nulls: [], neglected: 0, least: Infinity };
  const taken = new Set<number>();
  for (const { members, isAlone } of findBlocks(input)) {
    const fresh = members.filter((i) => !taken.has(i));
    for (const i of fresh) taken.add(i);
    if (fresh.length > 1) found.blocks.push(fresh);

    const k = members.length;
    const [U, values] = [new Float64Array(k * k), new Float64Array(k)];
    for (const [a, i] of members.entries()) {
      for (const [b, j] of members.entries()) U[a + b * k] = i === j ? 1 - floor : G[i + j * n];
    }
    backend.eigen(k, U, values, true);
    const rounding = ROUNDING * k * Math.max(1, values[k - 1]);
    const { least, most } = isAlone ? NEARLY_ZERO : { least: 0, most: 0 };
    for (const [b, value] of values.entries()) {
      if (value > most + rounding) {
        found.least = Math.min(found.least, value);
        break;
      }
      const v = new Float64Array(n);
      for (const [a, i] of members.entries()) v[i] = U[a + b * k];
      if (value < least - rounding) return { ...found, negative: { v, value } };
      found.nulls.push({ v, value: isAlone ? value : 0 });
      if (value > rounding + 2 * Math.max(0, -values[0])) found.neglected += value;
    }
  }
  return found;
}

/** Sets of variables with all their correlations fixed: each pair at its limit, and greedily grown cliques. */
function* findBlocks({
  n,
  G,
  kept,
  floor,
}: CorrelationInput): Generator<{ members: number[]; isAlone: boolean }> {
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
    yield { members, isAlone: members.every((i) => neighbours[i].size === members.length - 1) };
  }
  for (let k = n; k < kept.row.length; k++) {
    const [i, j] = [kept.row[k], kept.col[k]];
    if (home[i] !== home[j] && Math.abs(G[i + j * n]) >= 1 - floor - ROUNDING)
      yield { members: [i, j], isAlone: false };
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
