import { type BlockMatrix, blockLength, type Point, type Problem } from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { inChunks, joined } from "../text/chunks.js";
import { checkLastNumber } from "../text/cut-off.js";
import { decode, type ReadOptions, type Source } from "../text/decode.js";
import { formatNumber } from "../text/number.js";
import { Scanner } from "../text/scanner.js";
import { describeBlockEntry, readBlockEntry } from "./block-entry.js";

/** Reads a point in CSDP's layout: -y on the first line, then the entries of S (matrix 1) and X (matrix 2). */
export function readCsdpSolution(source: Source, { blocks, b }: Problem, options: ReadOptions = {}): Point {
  const text = decode(source, options);
  const scanner = new Scanner(text, ",(){}", '"*#');
  const y = b.length === 0 ? new Float64Array(0) : readFirstLine(scanner, b.length);
  const entries = new EntryTable();
  while (scanner.seekField()) {
    readBlockEntry(entries, scanner, blocks, scanner.integer("the matrix number (1 for S, 2 for X)", 1, 2));
  }
  entries.refuseRepeats(describeBlockEntry);
  checkLastNumber(text, options);

  const zeros = (): BlockMatrix => blocks.map((block) => new Float64Array(blockLength(block)));
  const point = { X: zeros(), y, S: zeros() };
  entries.forEach((matrix, block, row, col, value) => {
    const out = (matrix === 1 ? point.S : point.X)[block];
    const stride = blocks[block].kind === "psd" ? blocks[block].size : 0;
    out[row * stride + col] = out[col * stride + row] = value;
  });
  return point;
}

function readFirstLine(scanner: Scanner, m: number): Float64Array {
  const wanted = `${m} number${m === 1 ? "" : "s"}, one for each of the problem's constraints`;
  if (!scanner.seekField()) throw scanner.error(`the file is empty; it should start with ${wanted}`);
  const y = new Float64Array(m);
  let count = 0;
  for (; scanner.hasField() || scanner.text.startsWith("**", scanner.at); count++) {
    const value = scanner.number("the value");
    if (count < m) y[count] = 0 - value;
  }
  if (count === m) return y;
  throw scanner.error(`expected ${wanted}, but found ${count}`);
}

/** Writes a point in CSDP's layout. Every number reads back exactly. */
export function writeCsdpSolution(point: Point, problem: Problem): string {
  return joined(csdpSolutionChunks(point, problem));
}

/** The text of `writeCsdpSolution` in chunks of whole lines, for a point too large for one string. */
export function csdpSolutionChunks(point: Point, problem: Problem): Generator<string> {
  return inChunks(solutionLines(point, problem));
}

function* solutionLines({ X, y, S }: Point, { blocks }: Problem): Generator<string> {
  yield `${Array.from(y, (value) => formatNumber(-value)).join(" ")}\n`;
  for (const [matrix, M] of [S, X].entries()) {
    for (const [block, { kind, size }] of blocks.entries()) {
      for (let i = 0; i < size; i++) {
        const prefix = `${matrix + 1} ${block + 1} ${i + 1} `;
        for (let j = i; j < (kind === "psd" ? size : i + 1); j++) {
          const value = M[block][kind === "psd" ? i * size + j : i];
          if (value !== 0) yield `${prefix}${j + 1} ${formatNumber(value)}\n`;
        }
      }
    }
  }
}
