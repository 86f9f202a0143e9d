import { blockLength, type Problem, type SparseEntries } from "@sdproj/model";
import { checkLimit, LIMITS } from "../limits.js";
import { inChunks, joined } from "../text/chunks.js";
import { formatNumber } from "../text/number.js";

/** The options of `writeSdpa`. */
export interface WriteSdpaOptions {
  /** Writes every block in full. Default: the sparse layout. */
  readonly dense?: boolean;
  /** Goes at the top of the file. */
  readonly comment?: string;
}

/** Writes a problem in SDPA format. Every number reads back exactly. */
export function writeSdpa(problem: Problem, options: WriteSdpaOptions = {}): string {
  return joined(sdpaChunks(problem, options));
}

export function sdpaChunks(problem: Problem, { dense, comment }: WriteSdpaOptions): Generator<string> {
  const { blocks, b } = problem;
  const offsets = [0];
  for (const block of blocks) offsets.push(offsets[offsets.length - 1] + blockLength(block));
  // A number takes at least three characters with its separator.
  if (dense)
    checkLimit("the dense file's size in bytes", 3 * offsets[blocks.length] * (b.length + 1), LIMITS.bytes);
  const header = [
    ...(comment?.split(/\r\n?|\n/).map((line) => `"${line}`) ?? []),
    b.length,
    blocks.length,
    blocks.map(({ kind, size }) => (kind === "psd" ? size : -size)).join(" "),
    Array.from(b, formatNumber).join(" "),
  ];
  function* lines(): Generator<string> {
    yield `${header.join("\n")}\n`;
    yield* dense ? denseLines(problem, offsets) : sparseLines(problem);
  }
  return inChunks(lines());
}

function* sparseLines({ C, A }: Problem): Generator<string> {
  const line = (matrix: number, { block, row, col }: SparseEntries, k: number, value: number): string =>
    value === 0 ? "" : `${matrix} ${block[k] + 1} ${row[k] + 1} ${col[k] + 1} ${formatNumber(value)}\n`;
  for (const k of inOrder(C)) yield line(0, C, k, -C.value[k]);
  for (const k of inOrder(A, A.constraint)) yield line(A.constraint[k] + 1, A, k, A.value[k]);
}

function inOrder({ block, row, col }: SparseEntries, matrix: Int32Array = block): number[] {
  return Array.from(block.keys()).sort(
    (p, q) => matrix[p] - matrix[q] || block[p] - block[q] || row[p] - row[q] || col[p] - col[q],
  );
}

function* denseLines({ blocks, C, A, b }: Problem, offsets: number[]): Generator<string> {
  const perMatrix = offsets[blocks.length];
  const all = new Float64Array(perMatrix * (b.length + 1));
  const set = (matrix: number, { block, row, col }: SparseEntries, k: number, value: number): void => {
    const { kind, size } = blocks[block[k]];
    const start = matrix * perMatrix + offsets[block[k]];
    const stride = kind === "psd" ? size : 0;
    all[start + row[k] * stride + col[k]] = all[start + col[k] * stride + row[k]] = value;
  };
  for (const k of C.value.keys()) set(0, C, k, -C.value[k]);
  for (const k of A.value.keys()) set(A.constraint[k] + 1, A, k, A.value[k]);

  let at = 0;
  const nextRow = (size: number): string => {
    at += size;
    return `{${Array.from(all.subarray(at - size, at), formatNumber).join(", ")}}`;
  };
  for (let matrix = 0; matrix <= b.length; matrix++) {
    yield "{\n";
    for (const { kind, size } of blocks) {
      if (kind === "diagonal") yield `${nextRow(size)}\n`;
      else
        for (let i = 0; i < size; i++)
          yield `${i === 0 ? "{" : " "} ${nextRow(size)}${i < size - 1 ? "," : " }"}\n`;
    }
    yield "}\n";
  }
}
