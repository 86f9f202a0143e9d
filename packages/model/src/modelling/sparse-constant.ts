import { isIndex, isList, requireList, requireSize } from "../checks.js";
import { InputError } from "../input-error.js";
import { isSparse, readMatrix, readSymmetric, type SparseMatrix } from "../matrix-input.js";
import { describeShape } from "./graph/shape.js";
import { sparseTable, type Table } from "./graph/table.js";

/** With `symmetric`, one triangle stands for both. A size is needed only where the other operand does not fix it. */
export interface SparseConstant extends SparseMatrix {
  readonly rows?: number;
  readonly cols?: number;
  readonly symmetric?: boolean;
}

/** The sizes that an operand would have by default. */
export type Expected = readonly (number | undefined)[];

const WHAT = "a sparse matrix";

export function isSparseConstant(value: unknown): value is SparseConstant {
  return isSparse(value);
}

/** A sparse constant, whose missing sizes are taken from `expected`. */
export function readSparse(input: SparseConstant, expected: Expected): Table {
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
