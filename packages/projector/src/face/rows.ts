import { BlockSpace, SparseMap, scatter } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import type { Problem } from "@sdproj/model";

/** One constraint's share of one block: its entries' places in `problem.A`. */
export interface RowPiece {
  readonly row: number;
  readonly entries: number[];
}

/** A problem laid out in a backend's memory. */
export class Rows {
  readonly space: BlockSpace;
  readonly map: SparseMap;
  readonly C: Float64Array;
  /** 1 / ||A_k||, or 1 for an empty row. Rank tests use it, so that a row's scale means nothing to them. */
  readonly unit: Float64Array;
  private byBlock: RowPiece[][] | undefined;

  constructor(
    readonly problem: Problem,
    backend: Backend,
    arena: Arena,
  ) {
    this.space = new BlockSpace(problem.blocks, backend, arena);
    this.map = new SparseMap(this.space, problem);
    this.C = this.space.zeros();
    scatter(this.space, this.C, problem.C);
    this.unit = inverseRowNorms(problem);
  }

  /** The constraints that reach a block, in their order. */
  pieces(block: number): RowPiece[] {
    if (!this.byBlock) {
      const { A, blocks } = this.problem;
      const found = blocks.map(() => new Map<number, RowPiece>());
      A.constraint.forEach((row, entry) => {
        const piece = found[A.block[entry]].get(row) ?? { row, entries: [] };
        piece.entries.push(entry);
        found[A.block[entry]].set(row, piece);
      });
      this.byBlock = found.map((pieces) => [...pieces.values()].sort((a, b) => a.row - b.row));
    }
    return this.byBlock[block];
  }
}

function inverseRowNorms({ A, b }: Problem): Float64Array {
  const squares = new Float64Array(b.length);
  for (let e = 0; e < A.value.length; e++) {
    squares[A.constraint[e]] += (A.row[e] === A.col[e] ? 1 : 2) * A.value[e] ** 2;
  }
  return squares.map((square) => (square > 0 ? 1 / Math.sqrt(square) : 1));
}
