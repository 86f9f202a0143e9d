import type { Block, BlockMatrix, ConstraintEntries, SparseEntries } from "@sdproj/model";
import { firstIndices, groupBy, membersOf, range } from "./entries.js";
import { EntrySums } from "./entry-sums.js";
import type { BlockFactor } from "./semidefinite-rows.js";

/** One row of V. */
interface BasisRow {
  readonly columns: number[];
  readonly weights: number[];
}

/**
 * The face X = V Z V', where V is the identity on the indices that are kept and each pivot's row is a combination
 * of those. Unlike an orthogonal basis, this changes only the matrices that touch a pivot.
 */
export class FaceBasis {
  /** Z's blocks; a block with nothing kept has none. */
  readonly blocks: Block[] = [];
  /** For each old block, the indices that are kept. */
  readonly kept: number[][];
  private readonly newBlock: number[];
  private readonly first: Int32Array;
  private readonly rows: BasisRow[] = [];

  constructor(
    private readonly old: readonly Block[],
    factors: readonly BlockFactor[],
  ) {
    this.first = firstIndices(old);
    const pivots = new Set(factors.flatMap((f) => f.pivots.map((p) => this.first[f.block] + f.support[p])));
    this.kept = old.map(({ size }, j) => range(size).filter((i) => !pivots.has(this.first[j] + i)));
    this.newBlock = this.kept.map((kept, j) =>
      kept.length > 0 ? this.blocks.push({ kind: old[j].kind, size: kept.length }) - 1 : -1,
    );
    this.kept.forEach((kept, j) => {
      kept.forEach((i, column) => {
        this.rows[this.first[j] + i] = { columns: [column], weights: [1] };
      });
    });
    for (const { block, support, pivots, free, coefficients } of factors) {
      const rowOf = (at: number): number => this.first[block] + support[at];
      pivots.forEach((pivot, p) => {
        const used = range(free.length).filter((j) => coefficients[p + j * pivots.length] !== 0);
        this.rows[rowOf(pivot)] = {
          columns: used.map((j) => this.rows[rowOf(free[j])].columns[0]),
          weights: used.map((j) => coefficients[p + j * pivots.length]),
        };
      });
    }
  }

  row(block: number, index: number): BasisRow {
    return this.rows[this.first[block] + index];
  }

  /** How many products `restrict` forms from these entries. */
  cost({ block, row, col }: SparseEntries): number {
    let products = 0;
    for (let e = 0; e < block.length; e++) {
      products += this.row(block[e], row[e]).columns.length * this.row(block[e], col[e]).columns.length;
    }
    return products;
  }

  /** V' A_k V for every k. Undefined once that has more than `limit` entries. */
  restrict(A: ConstraintEntries, rowCount: number, limit: number): ConstraintEntries | undefined {
    const sums = new EntrySums(this.blocks, Math.min(limit, this.cost(A)));
    const byRow = groupBy(A.constraint, rowCount);
    for (let k = 0; k < rowCount; k++) {
      for (const e of membersOf(byRow, k)) this.spread(sums, A.block[e], A.row[e], A.col[e], A.value[e]);
      if (!sums.finish(k)) return undefined;
    }
    return sums.entries();
  }

  /** Adds V' E V, where E has this one entry and its mirror image. */
  private spread(sums: EntrySums, block: number, row: number, col: number, value: number): void {
    const home = this.newBlock[block];
    const left = this.row(block, row);
    const right = this.row(block, col);
    const mirrored = row !== col;
    for (let q = 0; q < right.columns.length; q++) {
      const j = right.columns[q];
      const factor = value * right.weights[q];
      for (let p = 0; p < (mirrored ? left.columns.length : q + 1); p++) {
        const i = left.columns[p];
        const term = factor * left.weights[p] * (mirrored && i === j ? 2 : 1);
        sums.add(home, Math.min(i, j), Math.max(i, j), term);
      }
    }
  }

  /** V Z V' */
  lift(Z: BlockMatrix): BlockMatrix {
    return this.old.map(({ kind, size: n }, block) => {
      const out = new Float64Array(kind === "psd" ? n * n : n);
      const kept = this.kept[block];
      const source = Z[this.newBlock[block]];
      if (kind === "diagonal") {
        for (let at = 0; at < kept.length; at++) out[kept[at]] = source[at];
        return out;
      }
      const column = new Float64Array(kept.length);
      for (let j = 0; j < n; j++) {
        const right = this.row(block, j);
        column.fill(0);
        right.columns.forEach((from, q) => {
          for (let i = 0; i < kept.length; i++)
            column[i] += right.weights[q] * source[i + from * kept.length];
        });
        for (let i = 0; i <= j; i++) {
          const { columns, weights } = this.row(block, i);
          let sum = 0;
          for (let p = 0; p < columns.length; p++) sum += weights[p] * column[columns[p]];
          out[i + j * n] = sum;
          out[j + i * n] = sum;
        }
      }
      return out;
    });
  }

  /** Adds M to the kept rows and columns of `out`, which adds M to V' out V. */
  addOnFace(out: BlockMatrix, M: BlockMatrix): BlockMatrix {
    this.old.forEach(({ kind, size }, block) => {
      const kept = this.kept[block];
      const source = M[this.newBlock[block]];
      for (let j = 0; j < kept.length; j++) {
        if (kind === "diagonal") out[block][kept[j]] += source[j];
        else
          for (let i = 0; i < kept.length; i++)
            out[block][kept[i] + kept[j] * size] += source[i + j * kept.length];
      }
    });
    return out;
  }
}
