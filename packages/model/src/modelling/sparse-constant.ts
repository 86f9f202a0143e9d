import { isIndex, isList, requireList, requireNumbers, requireSize, show } from "../checks.js";
import { InputError } from "../input-error.js";
import { isSparse, readMatrix, readSymmetric, type SparseMatrix } from "../matrix-input.js";
import { describeShape, requireIndex } from "./graph/shape.js";
import { sparseTable, type Table } from "./graph/table.js";

/** With `symmetric`, one triangle stands for both. A size is needed only where the other operand does not fix it. */
export interface TripletConstant extends SparseMatrix {
  readonly rows?: number;
  readonly cols?: number;
  readonly symmetric?: boolean;
}

/** Compressed columns, as in SciPy's CSC: column j has the entries start[j] to start[j + 1] - 1, in any order. */
export interface CompressedConstant {
  readonly rows?: number;
  readonly start: ArrayLike<number>;
  readonly index: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

export type SparseConstant = TripletConstant | CompressedConstant;

/** The sizes that an operand would have by default. */
export type Expected = readonly (number | undefined)[];

const WHAT = "a sparse matrix";

export function isSparseConstant(value: unknown): value is SparseConstant {
  return (
    isSparse(value) || (typeof value === "object" && value !== null && "start" in value && "index" in value)
  );
}

/** A sparse constant, whose missing sizes are taken from `expected`. */
export function readSparse(input: SparseConstant, expected: Expected): Table {
  return "triplets" in input ? readTriplets(input, expected) : readCompressed(input, expected);
}

function readCompressed({ rows: given, start, index, value }: CompressedConstant, expected: Expected): Table {
  const rows = given ?? expected[0];
  if (rows === undefined) throw new InputError(`${WHAT} needs \`rows\` here, beside its columns`);
  requireSize(`the rows of ${WHAT}`, rows);
  requireList(`the starts of ${WHAT}`, start);
  const cols = start.length - 1;
  requireSize(`the cols of ${WHAT}`, cols);
  for (let j = 0; j <= cols; j++) {
    if (j === 0 ? start[0] !== 0 : !Number.isInteger(start[j]) || start[j] < start[j - 1])
      throw new InputError(
        `the starts of ${WHAT} must be integers that rise from 0, but start[${j}] is ${show(start[j])}`,
      );
  }
  requireList(`the indices of ${WHAT}`, index, start[cols]);
  requireNumbers(`the values of ${WHAT}`, value, start[cols]);
  const lastColumn = new Int32Array(rows).fill(-1);
  for (let j = 0; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (!isIndex(index[p], rows)) requireIndex(`each row of ${WHAT}`, index[p], rows);
      if (lastColumn[index[p]] === j)
        throw new InputError(`entry (${index[p]}, ${j}) of ${WHAT} is given twice`);
      lastColumn[index[p]] = j;
    }
  }
  return sparseTable(rows, cols, (put) => {
    for (let j = 0; j < cols; j++) for (let p = start[j]; p < start[j + 1]; p++) put(index[p], j, value[p]);
  });
}

function readTriplets(input: TripletConstant, expected: Expected): Table {
  const { symmetric = false, triplets } = input;
  const rows = input.rows ?? expected[0] ?? (symmetric ? (input.cols ?? expected[1]) : undefined);
  const cols = input.cols ?? expected[1] ?? (symmetric ? rows : undefined);
  if (rows === undefined || cols === undefined)
    throw new InputError(
      `${WHAT} needs \`${rows === undefined ? "rows" : "cols"}\` here, beside its triplets`,
    );
  requireSize(`the rows of ${WHAT}`, rows);
  requireSize(`the cols of ${WHAT}`, cols);
  if (symmetric) {
    if (rows !== cols) throw new InputError(`${describeShape([rows, cols])} cannot be symmetric`);
    const upper = readSymmetric(WHAT, input, rows);
    return sparseTable(rows, cols, (put) => {
      for (const [i, j, value] of upper) {
        put(i, j, value);
        if (i !== j) put(j, i, value);
      }
    });
  }
  requireList(`the triplets of ${WHAT}`, triplets);
  // readMatrix words the faults, but is too slow for a million good entries.
  const refuse = (): unknown => readMatrix(WHAT, input, rows, cols);
  let hasZero = false;
  for (const item of triplets) {
    const isGood = isList(item) && item.length === 3 && isIndex(item[0], rows) && isIndex(item[1], cols);
    if (!isGood || !Number.isFinite(item[2])) refuse();
    hasZero ||= item[2] === 0;
  }
  const gather = (value: (item: readonly number[]) => number): Table =>
    sparseTable(rows, cols, (put) => {
      for (const item of triplets) put(item[0], item[1], value(item));
    });
  const table = gather((item) => item[2]);
  const lastRow = new Int32Array(cols).fill(-1);
  (hasZero ? gather(() => 1) : table).forNonzeros((i, j) => {
    if (lastRow[j] === i) refuse();
    lastRow[j] = i;
  });
  return table;
}
