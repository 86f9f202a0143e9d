import { matrixScaling } from "@sdproj/central-path";
import { createCones } from "@sdproj/cones";
import { KktSystem } from "@sdproj/kkt";
import { type Backend, Workspace } from "@sdproj/linalg";
import { type SparseColumns, sparse } from "@sdproj/model";
import { RowSelection } from "./rows.js";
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
  const kkt = saddleSystem(equilibrated(core, backend), backend);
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
  const lines = [B, sparse.transpose(B, rows)];
  const singles: number[] = [];
  const counts = lines.map(({ start }, side) => {
    const lengths = new Int32Array(start.length - 1);
    for (let k = 0; k < lengths.length; k++) {
      lengths[k] = start[k + 1] - start[k];
      if (lengths[k] === 1) singles.push(2 * k + side);
    }
    return lengths;
  });
  const remove = (side: number, line: number): void => {
    const { start, index } = lines[side];
    const others = counts[1 - side];
    counts[side][line] = 0;
    for (let p = start[line]; p < start[line + 1]; p++)
      if (others[index[p]] > 0 && --others[index[p]] === 1) singles.push(2 * index[p] + 1 - side);
  };
  let rank = 0;
  for (let code = singles.pop(); code !== undefined; code = singles.pop()) {
    const side = code & 1;
    const line = code >> 1;
    if (counts[side][line] !== 1) continue;
    let p = lines[side].start[line];
    while (counts[1 - side][lines[side].index[p]] === 0) p++;
    counts[side][line] = 0;
    remove(1 - side, lines[side].index[p]);
    rank++;
  }
  const isLeft = new Uint8Array(rows);
  for (let i = 0; i < rows; i++) if (counts[1][i] > 0) isLeft[i] = 1;
  const left = new RowSelection([{ kind: "zero", size: rows }], isLeft);
  const core = left.ofMatrix(B, (j) => counts[0][j] > 0);
  return { core: { B: core, rows: left.count }, rank };
}

/** In the loop's own units, so that a small singular value is not just a choice of them. */
function equilibrated({ B, rows }: Equations, backend: Backend): Equations {
  const space = new Workspace(backend);
  try {
    const [P, A] = [sparse.empty(sparse.columnCount(B)), B].map((M) => space.inputColumns(M));
    const units = matrixScaling(
      { P, A, bounds: space.integers(0), isGrouped: space.inputBytes(new Uint8Array(rows)) },
      space,
    );
    return { B: sparse.scaled(B, units.rows, units.columns), rows };
  } finally {
    space.release();
  }
}
