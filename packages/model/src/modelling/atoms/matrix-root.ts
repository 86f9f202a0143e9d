import { SYMMETRY_TOLERANCE } from "../../checks.js";
import { InputError } from "../../input-error.js";
import { once } from "../graph/node.js";
import { type Put, sparseTable, type Table } from "../graph/table.js";
import { pivotedCholesky } from "./dense.js";

/** Up to this order a block is factored densely, in about a second. */
const QUICK_ORDER = 1500;
/** A dense block of this order takes 800 MB. */
const MOST_ORDER = 10_000;

/** Checks a sparse or dense matrix without writing it out. */
export function requireSymmetricTable(what: string, P: Table): void {
  const largest = P.rows.value.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const line = new Float64Array(P.shape[0]);
  const sides = [P.rows, P.columns];
  for (let i = 0; i < line.length; i++) {
    for (const [side, { start, index, value }] of sides.entries())
      for (let p = start[i]; p < start[i + 1]; p++) line[index[p]] += side === 0 ? value[p] : -value[p];
    for (const { start, index } of sides) {
      for (const j of index.subarray(start[i], start[i + 1])) {
        if (Math.abs(line[j]) > SYMMETRY_TOLERANCE * largest)
          throw new InputError(
            `${what} needs a symmetric matrix, but entries (${i}, ${j}) and (${j}, ${i}) differ`,
          );
        line[j] = 0;
      }
    }
  }
}

/** Lists the rows of a factor, from a first row on, and returns the next free row. */
type Rows = (put: Put, first: number) => number;

/**
 * If sign * P is psd, a function that gives an R with R'R = sign * P. Each block of unknowns that P couples is taken
 * alone, so that a diagonal or block diagonal P costs little.
 */
export function matrixRoot(P: Table, sign: 1 | -1): (() => Table) | undefined {
  const parts: Rows[] = [];
  const place = new Int32Array(P.shape[0]);
  for (const block of coupledBlocks(P)) {
    const rows =
      (block.length > QUICK_ORDER && dominantRoot(P, sign, block)) || denseRoot(P, sign, block, place);
    if (!rows) return undefined;
    parts.push(rows);
  }
  const list = (put: Put): number => parts.reduce((first, rows) => rows(put, first), 0);
  return once(() =>
    sparseTable(
      Math.max(
        1,
        list(() => {}),
      ),
      P.shape[0],
      list,
    ),
  );
}

function coupledBlocks({ rows: { start, index } }: Table): number[][] {
  const isSeen = new Uint8Array(start.length - 1);
  const blocks: number[][] = [];
  for (let first = 0; first < isSeen.length; first++) {
    if (isSeen[first]) continue;
    isSeen[first] = 1;
    const block = [first];
    for (const i of block) {
      for (let p = start[i]; p < start[i + 1]; p++) {
        if (!isSeen[index[p]]) block.push(index[p]);
        isSeen[index[p]] = 1;
      }
    }
    blocks.push(block);
  }
  return blocks;
}

function denseRoot(
  { rows: { start, index, value } }: Table,
  sign: number,
  block: number[],
  place: Int32Array,
): Rows | undefined {
  if (block.length > MOST_ORDER) {
    throw new InputError(
      `quadForm cannot check a matrix that couples ${block.length} entries: write it as sumSquares(multiply(R, x))`,
    );
  }
  for (const [k, i] of block.entries()) place[i] = k;
  const dense = block.map((i) => {
    const row = new Float64Array(block.length);
    for (let p = start[i]; p < start[i + 1]; p++)
      if (block[place[index[p]]] === index[p]) row[place[index[p]]] = sign * value[p];
    return row;
  });
  const rows = pivotedCholesky(dense)?.rows;
  if (!rows) return undefined;
  return (put, first) => {
    for (const [r, row] of rows.entries())
      for (let k = 0; k < row.length; k++) put(first + r, block[k], row[k]);
    return first + rows.length;
  };
}

/** A diagonally dominant block, such as a graph's Laplacian, is a sum of |p| (x[i] +- x[j])^2 and of squares. */
function dominantRoot(
  { rows: { start, index, value } }: Table,
  sign: number,
  block: number[],
): Rows | undefined {
  const margins: number[] = [];
  for (const i of block) {
    let [diagonal, others] = [0, 0];
    for (let p = start[i]; p < start[i + 1]; p++) {
      if (index[p] === i) diagonal = sign * value[p];
      else others += Math.abs(value[p]);
    }
    if (diagonal < others * (1 - (start[i + 1] - start[i]) * Number.EPSILON)) return undefined;
    margins.push(diagonal - others);
  }
  return (put, first) => {
    let row = first;
    for (const [k, i] of block.entries()) {
      if (margins[k] > 0) put(row++, i, Math.sqrt(margins[k]));
      for (let p = start[i]; p < start[i + 1]; p++) {
        if (index[p] <= i) continue;
        const root = Math.sqrt(Math.abs(value[p]));
        put(row, i, root);
        put(row++, index[p], Math.sign(sign * value[p]) * root);
      }
    }
    return row;
  };
}
