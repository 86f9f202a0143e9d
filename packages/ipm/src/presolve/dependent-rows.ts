import type { Arena, Backend } from "@sdproj/linalg";
import type { Problem } from "@sdproj/model";
import { dot, maxAbs, norm } from "../vector.js";
import { dropRows } from "./drop-rows.js";
import { membersOf, range, submatrix } from "./entries.js";
import { type RowVectors, rowVectors } from "./row-vectors.js";
import { type Outcome, toStep } from "./rule.js";

/** A smaller entry of a unit row does not prove it independent, even if no other row shares the position. */
const OWN_ENTRY = 1e-8;
/** A Gram pivot is a squared distance, so one this small only makes a row a suspect. */
const SUSPECT_PIVOT = 1e-11;
/** A suspect is dependent when a combination of unit length cancels to this: rounding in 14-digit data. */
const DEPENDENT_RESIDUAL = 1e-13;
/** A smaller relative clash in b is left for the final check on the original data to judge. */
const INCONSISTENT_RHS = 1e-7;
/** The Gram matrix squares the condition number; each refinement wins back the digits that it left. */
const REFINEMENTS = 3;
/** How many well-filled positions go into one rank-k update of the Gram matrix. */
const PANEL_WIDTH = 128;

/** Among rows of about unit size, drops those that are combinations of others, or proves that their b clash. */
export function dropDependentRows(problem: Problem, backend: Backend): Outcome {
  const vectors = rowVectors(problem);
  const core = entangledRows(vectors);
  // A solver cannot hold this problem either, and it is the one to say so.
  if (core.length === 0 || 16 * core.length ** 2 > backend.capacity) return undefined;

  const { b } = problem;
  const rhsSize = maxAbs(Float64Array.from(core, (k) => b[k]));
  const dropped = new Set<number>();
  const arena = backend.arena();
  try {
    for (const { row, y } of dependencies(vectors, core, backend, arena)) {
      const clash = dot(b, y);
      if (Math.abs(clash) > INCONSISTENT_RHS * norm(y) * rhsSize) {
        return {
          steps: [toStep(y.map((value) => value / clash))],
          cause: "a constraint is a combination of others, but its right-hand side disagrees with theirs",
        };
      }
      dropped.add(row);
    }
  } finally {
    arena.release();
  }
  return dropRows(problem, dropped);
}

/** What is left after repeatedly setting aside rows that have a position to themselves. */
function entangledRows({
  row,
  position,
  value,
  byRow,
  byPosition,
  positionCount,
  rowCount,
}: RowVectors): number[] {
  const users = new Int32Array(positionCount);
  for (let p = 0; p < positionCount; p++) users[p] = byPosition.starts[p + 1] - byPosition.starts[p];
  const independent = new Uint8Array(rowCount);
  const queue: number[] = [];
  function claim(e: number): void {
    if (independent[row[e]] || Math.abs(value[e]) < OWN_ENTRY) return;
    independent[row[e]] = 1;
    queue.push(row[e]);
  }
  for (let e = 0; e < row.length; e++) if (users[position[e]] === 1) claim(e);
  for (let at = 0; at < queue.length && queue.length < rowCount; at++) {
    for (const e of membersOf(byRow, queue[at])) {
      if (--users[position[e]] === 1) membersOf(byPosition, position[e]).forEach(claim);
    }
  }
  return range(rowCount).filter((k) => !independent[k]);
}

/** For each dependent row, a combination y of unit rows that vanishes, with y[row] = 1. */
function* dependencies(
  vectors: RowVectors,
  core: number[],
  backend: Backend,
  arena: Arena,
): Generator<{ row: number; y: Float64Array }> {
  const { position, value, byRow } = vectors;
  const gram = gramMatrix(vectors, core, backend, arena);
  const pivots = arena.integers(core.length);
  const rank = backend.pivotedCholesky(core.length, gram, pivots, SUSPECT_PIVOT);
  if (rank === core.length) return;
  const rows = Array.from(pivots, (at) => core[at]);
  const L = arena.doubles(rank * rank);
  L.set(submatrix(gram, core.length, range(rank), range(rank)));

  const residual = new Float64Array(vectors.positionCount);
  const change = arena.doubles(rank);
  const addRow = (k: number, factor: number): void => {
    for (const e of membersOf(byRow, k)) residual[position[e]] += factor * value[e];
  };
  for (const row of rows.slice(rank)) {
    const y = new Float64Array(vectors.rowCount);
    y[row] = 1;
    residual.fill(0);
    addRow(row, 1);
    for (let pass = 0; pass < REFINEMENTS && norm(residual) > Number.EPSILON * norm(y); pass++) {
      change.fill(0);
      for (let i = 0; i < rank; i++) {
        for (const e of membersOf(byRow, rows[i])) change[i] -= value[e] * residual[position[e]];
      }
      backend.trsm("left", "N", rank, 1, L, change);
      backend.trsm("left", "T", rank, 1, L, change);
      for (let i = 0; i < rank; i++) {
        y[rows[i]] += change[i];
        if (change[i] !== 0) addRow(rows[i], change[i]);
      }
    }
    if (norm(residual) <= DEPENDENT_RESIDUAL * norm(y)) yield { row, y };
  }
}

/** The lower triangle of the inner products of the listed rows. */
function gramMatrix(vectors: RowVectors, core: number[], backend: Backend, arena: Arena): Float64Array {
  const { row, value, byPosition } = vectors;
  const n = core.length;
  const slot = new Int32Array(vectors.rowCount).fill(-1);
  for (let at = 0; at < n; at++) slot[core[at]] = at;
  const gram = arena.doubles(n * n);
  const panel = arena.doubles(n * PANEL_WIDTH);
  let width = 0;
  const flush = (): void => {
    backend.syrk("N", n, width, 1, panel, 1, gram);
    panel.fill(0);
    width = 0;
  };
  const users = new Int32Array(n);
  const values = new Float64Array(n);
  for (let p = 0; p < vectors.positionCount; p++) {
    let count = 0;
    for (let at = byPosition.starts[p]; at < byPosition.starts[p + 1]; at++) {
      const e = byPosition.members[at];
      if (slot[row[e]] < 0) continue;
      users[count] = slot[row[e]];
      values[count++] = value[e];
    }
    if (4 * count > n) {
      for (let i = 0; i < count; i++) panel[users[i] + width * n] = values[i];
      if (++width === PANEL_WIDTH) flush();
      continue;
    }
    for (let j = 0; j < count; j++) {
      for (let i = j; i < count; i++) {
        gram[Math.max(users[i], users[j]) + n * Math.min(users[i], users[j])] += values[i] * values[j];
      }
    }
  }
  flush();
  return gram;
}
