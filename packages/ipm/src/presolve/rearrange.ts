import type { Block, BlockMatrix, Problem, SparseEntries } from "@sdproj/model";
import { zeroMatrix } from "../block-matrix.js";
import { filterEntries, firstIndices } from "./entries.js";

/** A new block, made of these indices of the whole old matrix. A psd one takes them ascending from one block. */
export interface Part {
  readonly kind: Block["kind"];
  readonly indices: number[];
}

export interface Rearranged {
  readonly problem: Problem;
  /** Writes M's entries at their old positions in `out`, by default a zero matrix. */
  embed(M: BlockMatrix, out?: BlockMatrix): BlockMatrix;
}

/** Regroups the indices into new blocks. Those in no part are deleted; no entry may join two parts. */
export function rearrange(problem: Problem, parts: readonly Part[]): Rearranged {
  const old = problem.blocks;
  const first = firstIndices(old);
  const order = first[old.length];
  const oldBlock = new Int32Array(order);
  for (let j = 0; j < old.length; j++) oldBlock.fill(j, first[j], first[j + 1]);
  const newBlock = new Int32Array(order).fill(-1);
  const newIndex = new Int32Array(order);
  parts.forEach(({ indices }, part) => {
    indices.forEach((index, at) => {
      newBlock[index] = part;
      newIndex[index] = at;
    });
  });

  const deletes = newBlock.includes(-1);

  function move<T extends SparseEntries>(entries: T): T {
    const survives = (e: number): boolean => {
      const base = first[entries.block[e]];
      return newBlock[base + entries.row[e]] >= 0 && newBlock[base + entries.col[e]] >= 0;
    };
    const moved = deletes ? filterEntries(entries, survives) : copyPlaces(entries);
    const { block, row, col } = moved;
    for (let e = 0; e < block.length; e++) {
      const base = first[block[e]];
      block[e] = newBlock[base + row[e]];
      row[e] = newIndex[base + row[e]];
      col[e] = newIndex[base + col[e]];
    }
    return moved;
  }

  function embed(M: BlockMatrix, out: BlockMatrix = zeroMatrix(old)): BlockMatrix {
    parts.forEach(({ kind, indices }, part) => {
      const source = M[part];
      const count = indices.length;
      for (let j = 0; j < count; j++) {
        const home = oldBlock[indices[j]];
        const target = out[home];
        const column = indices[j] - first[home];
        const start = old[home].kind === "psd" ? column * old[home].size : 0;
        if (kind === "diagonal") target[start + column] = source[j];
        else for (let i = 0; i < count; i++) target[start + indices[i] - first[home]] = source[i + j * count];
      }
    });
    return out;
  }

  const blocks = parts.map(({ kind, indices }) => ({ kind, size: indices.length }));
  return { problem: { blocks, C: move(problem.C), A: move(problem.A), b: problem.b }, embed };
}

function copyPlaces<T extends SparseEntries>(entries: T): T {
  return { ...entries, block: entries.block.slice(), row: entries.row.slice(), col: entries.col.slice() };
}
