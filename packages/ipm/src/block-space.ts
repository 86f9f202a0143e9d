import type { Arena, Backend } from "@sdproj/linalg";
import { type Block, type BlockMatrix, blockLength } from "@sdproj/model";

/** Neighbouring blocks of one kind and size, which a backend handles in one call. */
export interface BlockRun extends Block {
  readonly offset: number;
  readonly count: number;
}

/**
 * Block-diagonal matrices stored flat, in the blocks' order: a psd block in full, a diagonal block as a
 * vector. The plain dot product of two such arrays is their trace inner product.
 * @deprecated
 */
export class BlockSpace {
  /** Where each block starts, and after them the total length. */
  readonly offsets: number[] = [0];
  readonly runs: BlockRun[] = [];
  readonly length: number;
  /** The order of the whole matrix. */
  readonly order: number;

  constructor(
    readonly blocks: readonly Block[],
    readonly backend: Backend,
    readonly arena: Arena,
  ) {
    let offset = 0;
    for (const block of blocks) {
      const last = this.runs.at(-1);
      if (last?.kind === block.kind && last.size === block.size) {
        this.runs[this.runs.length - 1] = { ...last, count: last.count + 1 };
      } else this.runs.push({ kind: block.kind, size: block.size, offset, count: 1 });
      offset += blockLength(block);
      this.offsets.push(offset);
    }
    this.length = offset;
    this.order = blocks.reduce((sum, block) => sum + block.size, 0);
  }

  /** A new zero matrix, which lives as long as the arena. */
  zeros(): Float64Array {
    return this.arena.doubles(this.length);
  }

  block(M: Float64Array, index: number): Float64Array {
    return M.subarray(this.offsets[index], this.offsets[index + 1]);
  }

  /** out = alpha A + beta B; `out` may be either. */
  combine(out: Float64Array, alpha: number, A: Float64Array, beta: number, B: Float64Array): void {
    this.backend.combine(this.length, alpha, A, beta, B, out);
  }

  dot(A: Float64Array, B: Float64Array): number {
    return this.backend.dot(this.length, A, B);
  }

  /** out += value * I */
  addIdentity(out: Float64Array, value: number): void {
    this.blocks.forEach(({ kind, size }, index) => {
      const stride = kind === "psd" ? size + 1 : 1;
      for (let i = 0, at = this.offsets[index]; i < size; i++, at += stride) out[at] += value;
    });
  }

  pack(out: Float64Array, M: readonly ArrayLike<number>[]): void {
    for (let index = 0; index < M.length; index++) out.set(M[index], this.offsets[index]);
  }

  /** A copy in ordinary memory. */
  unpack(M: Float64Array): BlockMatrix {
    return this.blocks.map((_, index) => new Float64Array(this.block(M, index)));
  }
}
