import { createCones } from "@sdproj/cones";
import { KktSystem } from "@sdproj/kkt";
import type { Backend } from "@sdproj/linalg";
import { type SparseColumns, sparse } from "@sdproj/model";
import { RANK_LEVELS, RANK_SLACK } from "./tolerances.js";

/** A matrix with its number of rows. */
export interface Equations {
  readonly B: SparseColumns;
  readonly rows: number;
}

/**
 * The dimension of B's null space, or null if that is not clear. Each singular value s puts a factor s^2 + d^2 in
 * det [d, B'; B, -d], so the determinant's growth with d counts those below d.
 */
export function nullity(equations: Equations, backend: Backend): number | null {
  const { core, rank } = peel(equations);
  const [columns, n, m] = [sparse.columnCount(equations.B), sparse.columnCount(core.B), core.rows];
  if (n === 0) return columns - rank;
  const kkt = saddleSystem(core, backend);
  try {
    const logDeterminant = (d: number) => (kkt.factor(d) ? kkt.logDeterminant() : Number.NaN);
    let finer: number | undefined;
    for (const d of RANK_LEVELS) {
      const small = ((logDeterminant(4 * d) - logDeterminant(d)) / Math.log(4) + n - m) / 2;
      // A coarser level may see through rounding, but must not swallow a singular value that a finer one saw.
      if (
        Math.abs(small - Math.round(small)) <= RANK_SLACK &&
        !(Math.abs(small - (finer ?? small)) > 5 * RANK_SLACK)
      )
        return columns - rank - n + Math.round(small);
      finer = small;
    }
    return null;
  } finally {
    kkt.release();
  }
}

/** The system [0 B'; B 0]. Release it afterwards. */
export function saddleSystem({ B, rows }: Equations, backend: Backend): KktSystem {
  const problem = { P: sparse.empty(sparse.columnCount(B)), A: B, b: new Float64Array(rows) };
  return new KktSystem(problem, createCones([{ kind: "zero", size: rows }], backend), backend);
}

/** Takes out each row and column with a single entry, which adds 1 to the rank whatever the numbers. */
function peel({ B, rows }: Equations): { core: Equations; rank: number } {
  const columns = sparse.columnCount(B);
  const lines = [B, sparse.transpose(B, rows)];
  const counts = lines.map(({ start }) => start.slice(1).map((end, k) => end - start[k]));
  const singles: number[] = [];
  for (const side of [0, 1])
    counts[side].forEach((count, k) => void (count === 1 && singles.push(2 * k + side)));
  const remove = (side: number, line: number): void => {
    const { start, index } = lines[side];
    const others = counts[1 - side];
    counts[side][line] = 0;
    for (let p = start[line]; p < start[line + 1]; p++)
      if (others[index[p]] > 0 && --others[index[p]] === 1) singles.push(2 * index[p] + 1 - side);
  };
  let rank = 0;
  for (let code = singles.pop(); code !== undefined; code = singles.pop()) {
    const [side, line] = [code % 2, code >> 1];
    if (counts[side][line] !== 1) continue;
    let p = lines[side].start[line];
    while (counts[1 - side][lines[side].index[p]] === 0) p++;
    counts[side][line] = 0;
    remove(1 - side, lines[side].index[p]);
    rank++;
  }
  const rowOf = new Int32Array(rows);
  let [m, n] = [0, 0];
  for (let i = 0; i < rows; i++) rowOf[i] = counts[1][i] > 0 ? m++ : -1;
  const entries = new sparse.Triplets();
  for (let j = 0; j < columns; j++) {
    if (counts[0][j] === 0) continue;
    for (let p = B.start[j]; p < B.start[j + 1]; p++)
      if (rowOf[B.index[p]] >= 0) entries.add(rowOf[B.index[p]], n, B.value[p]);
    n++;
  }
  return { core: { B: equilibrated(entries.toColumns(m, n), m), rows: m }, rank };
}

/** Ruiz's scaling, so that a small singular value is not just a choice of units. */
function equilibrated(B: SparseColumns, rows: number): SparseColumns {
  let scaled = B;
  for (let pass = 0; pass < 5; pass++) {
    const [left, right] = [new Float64Array(rows), new Float64Array(sparse.columnCount(B))];
    for (let j = 0; j < right.length; j++) {
      for (let p = B.start[j]; p < B.start[j + 1]; p++) {
        right[j] = Math.max(right[j], Math.abs(scaled.value[p]));
        left[B.index[p]] = Math.max(left[B.index[p]], Math.abs(scaled.value[p]));
      }
    }
    const inverseRoot = (size: number) => 1 / Math.sqrt(size);
    scaled = sparse.scaled(scaled, left.map(inverseRoot), right.map(inverseRoot));
  }
  return scaled;
}
