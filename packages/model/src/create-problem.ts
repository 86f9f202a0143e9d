import { isList, requireList, requireNumbers, requireObject } from "./checks.js";
import { EntryList } from "./entry-list.js";
import { type MatrixInput, readSymmetric, type Triplet } from "./matrix-input.js";
import type { Block, Problem } from "./problem.js";
import { validateBlocks, validateProblem } from "./validate.js";

/** One block of a matrix: its rows, `{ triplets }`, a flat array for its diagonal alone, or null for zero. */
export type BlockInput = MatrixInput | ArrayLike<number> | null | undefined;

/** What `createProblem` takes: min <C,X> subject to <A_k,X> = b_k, block by block. */
export interface ProblemInput {
  /** A number n stands for a psd block of order n, and -n for a diagonal block of n entries. */
  readonly blocks: readonly (Block | number)[];
  /** One item per block. Default: zero. */
  readonly C?: readonly BlockInput[];
  /** For each constraint, one item per block. */
  readonly A: readonly (readonly BlockInput[])[];
  readonly b: ArrayLike<number>;
}

/** Builds min <C,X> s.t. <A_k,X> = b_k, X psd from nested arrays or triplets, and validates it. */
export function createProblem(input: ProblemInput): Problem {
  requireObject("the problem", input);
  requireList("blocks", input.blocks);
  const blocks = Array.from(input.blocks, (block): Block => {
    return typeof block === "number"
      ? { kind: block < 0 ? "diagonal" : "psd", size: Math.abs(block) }
      : block;
  });
  validateBlocks(blocks);
  requireList("A", input.A);
  requireNumbers("b", input.b, input.A.length);

  const append = (list: EntryList, name: string, k: number, matrix: readonly BlockInput[]): void => {
    requireList(`${name} (one item per block)`, matrix, blocks.length);
    blocks.forEach(({ size }, block) => {
      for (const [i, j, value] of readBlock(`${name}[${block}]`, matrix[block], size))
        list.add(k, block, i, j, value);
    });
  };
  const C = new EntryList();
  const A = new EntryList();
  if (input.C !== undefined) append(C, "C", 0, input.C);
  for (const [k, matrix] of input.A.entries()) append(A, `A[${k}]`, k, matrix);

  const problem = { blocks, C: C.toMatrix(), A: A.toConstraints(), b: Float64Array.from(input.b) };
  validateProblem(problem);
  return problem;
}

function readBlock(what: string, input: BlockInput, size: number): Triplet[] {
  if (input === null || input === undefined) return [];
  if (!isList(input) || isList(input[0])) return readSymmetric(what, input as MatrixInput, size);
  const diagonal = input as ArrayLike<number>;
  requireNumbers(what, diagonal, size);
  return Array.from(diagonal, (value, i): Triplet => [i, i, value]);
}
