import { svec } from "@sdproj/cones";
import type { SymmetricPattern } from "@sdproj/linalg";
import { type Clique, cliqueOrder, cliqueTree } from "./clique-tree.js";

/** A smaller cone is too cheap to be worth its analysis. */
const LEAST_ORDER = 10;
/** The operations of an iteration's eigendecompositions and products, per cube of the order. */
const MATRIX_WORK = 150;
/** What any cone costs in calls and in its share of the solves, however small. */
const OVERHEAD = 1e4;
/** The operations, indexed ones weighted, that form and move an entry of a Schur complement. */
const ENTRY_WORK = 50;
/** The split problem is degenerate, and so loses digits that a near tie does not pay for. */
const LEAST_GAIN = 2;

/** The operations of an iteration on a cone whose Schur complement has this many rows. */
function cost(order: number, rows = svec.triangle(order)): number {
  return OVERHEAD + MATRIX_WORK * order ** 3 + ENTRY_WORK * rows ** 2 + rows ** 3 / 3;
}

/**
 * The cliques into which a matrix inequality is best split, or undefined if it is cheaper whole. `isUsed` marks
 * the entries of its svec that have data, and `columns` counts the variables in it.
 */
export function chooseCliques(order: number, isUsed: Uint8Array, columns: number): Clique[] | undefined {
  if (order < LEAST_ORDER || !isUsed.includes(0)) return undefined;
  const cliques = cliqueTree(patternOf(order, isUsed), cost);
  const total = cliques.reduce((sum, clique) => sum + cost(cliqueOrder(clique)), 0);
  return cliques.length > 1 && LEAST_GAIN * total < cost(order, Math.min(columns, isUsed.length))
    ? cliques
    : undefined;
}

function patternOf(order: number, isUsed: Uint8Array): SymmetricPattern {
  const start = new Int32Array(order + 1);
  const index: number[] = [];
  for (let j = 0, e = 0; j < order; j++) {
    for (let i = 0; i <= j; i++, e++) if (isUsed[e] || i === j) index.push(i);
    start[j + 1] = index.length;
  }
  return { order, start, index: Int32Array.from(index) };
}
