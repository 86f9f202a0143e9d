import { type Block, blockLength, InputError } from "@sdproj/model";

/** The largest input that the readers take. Each is checked before anything of that size is allocated. */
export const LIMITS = {
  /** Of a file, after decompression. Just under the longest string that V8 holds. */
  bytes: 500_000_000,
  /** Constraints, blocks, or the length of a diagonal block, in standard form. */
  count: 10_000_000,
  /** A program's variables, or its rows, with those in cones. All must fit the JavaScript heap. */
  names: 4_000_000,
  /** The entries of an MPS or LP file or of one section of a CBF file, or the rows of a table. */
  terms: 20_000_000,
  /** The cells of a table, the values of a JSON document, or the numbers of one block of a dense SDPA file. */
  cells: 40_000_000,
  /** Of a semidefinite block. One dense matrix of this order takes 12.8 GB. */
  order: 40_000,
  /** Numbers in all blocks of one matrix together, which must fit a 32-bit index. */
  matrixEntries: 2_000_000_000,
} as const;

export function checkLimit(what: string, value: number, limit: number, line?: number): void {
  if (value <= limit) return;
  const [found, most] = [value, limit].map((number) => number.toLocaleString("en-US"));
  throw new InputError(`${what} is ${found}, above the limit of ${most}`, line);
}

export function checkBlockLimits(blocks: readonly Block[], line?: number): void {
  let entries = 0;
  for (const block of blocks) {
    if (block.kind === "psd") checkLimit("the order of a semidefinite block", block.size, LIMITS.order, line);
    else checkLimit("the order of a diagonal block", block.size, LIMITS.count, line);
    entries += blockLength(block);
  }
  checkLimit("the number of entries in all blocks", entries, LIMITS.matrixEntries, line);
}
