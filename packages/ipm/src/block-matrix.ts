import type { Backend } from "@sdproj/linalg";
import {
  type Block,
  type BlockMatrix,
  blockLength,
  type Point,
  type Problem,
  type SparseEntries,
} from "@sdproj/model";
import { withArena } from "./cone.js";
import { addEntry } from "./presolve/entries.js";

// The user's own layout, worked on entry by entry: checks made with these share no code with the iterations.

/** @deprecated */
export function zeroMatrix(blocks: readonly Block[]): BlockMatrix {
  return blocks.map((block) => new Float64Array(blockLength(block)));
}

export function zeroPoint({ blocks, b }: Problem): Point {
  return { X: zeroMatrix(blocks), y: new Float64Array(b.length), S: zeroMatrix(blocks) };
}

/** Entry e's share of the inner product of its matrix with X. */
function entryProduct(blocks: readonly Block[], entries: SparseEntries, e: number, X: BlockMatrix): number {
  const { kind, size } = blocks[entries.block[e]];
  const M = X[entries.block[e]];
  const i = entries.row[e];
  const j = entries.col[e];
  if (kind === "diagonal") return entries.value[e] * M[i];
  return entries.value[e] * (i === j ? M[i + size * i] : M[i + size * j] + M[j + size * i]);
}

/** <C,X> */
export function objectiveAt({ blocks, C }: Problem, X: BlockMatrix): number {
  let sum = 0;
  for (let e = 0; e < C.value.length; e++) sum += entryProduct(blocks, C, e, X);
  return sum;
}

/** A(X) */
export function constraintsAt({ blocks, A, b }: Problem, X: BlockMatrix): Float64Array {
  const out = new Float64Array(b.length);
  for (let e = 0; e < A.value.length; e++) out[A.constraint[e]] += entryProduct(blocks, A, e, X);
  return out;
}

/** weight C - A*(y) @deprecated */
export function slackAt({ blocks, A, C }: Problem, y: Float64Array, weight: number): BlockMatrix {
  const out = zeroMatrix(blocks);
  for (let e = 0; e < A.value.length; e++) {
    addEntry(out[A.block[e]], blocks[A.block[e]], A, e, -y[A.constraint[e]] * A.value[e]);
  }
  for (let e = 0; e < C.value.length; e++)
    addEntry(out[C.block[e]], blocks[C.block[e]], C, e, weight * C.value[e]);
  return out;
}

/** max(0, -smallest eigenvalue) of M's symmetric part. A block that passes Cholesky counts as psd. */
export function coneViolation(blocks: readonly Block[], M: BlockMatrix, backend: Backend): number {
  const largest = blocks.reduce((most, { kind, size }) => (kind === "psd" ? Math.max(most, size) : most), 0);
  return withArena(backend, (arena) => {
    const work = arena.doubles(largest * largest);
    const values = arena.doubles(largest);
    let worst = 0;
    blocks.forEach(({ kind, size }, index) => {
      const load = () => {
        work.set(M[index]);
        backend.symmetrize(size, work);
        return work;
      };
      if (kind === "diagonal") for (const value of M[index]) worst = Math.max(worst, -value);
      else if (!backend.cholesky(size, load())) {
        worst = Math.max(worst, backend.eigen(size, load(), values, false) ? -values[0] : Infinity);
      }
    });
    return worst;
  });
}
