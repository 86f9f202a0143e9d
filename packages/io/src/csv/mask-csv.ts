import { InputError } from "@sdproj/model";
import { decode, quote, type ReadOptions, type Source } from "../text/decode.js";
import type { LabelledMatrix } from "./matrix-csv.js";
import { MatrixSheet } from "./matrix-sheet.js";

function asDigit(cell: string): string {
  return /^true$/i.test(cell) ? "1" : /^false$/i.test(cell) ? "0" : cell;
}

/** Reads which entries of a matrix to keep, marked 1 or TRUE: by label where both files have them, or in order. */
export function readMaskCsv(source: Source, matrix: LabelledMatrix, options: ReadOptions = {}): boolean[][] {
  const sheet = new MatrixSheet(decode(source, options), asDigit);
  const n = matrix.values.length;
  if (sheet.size !== n) {
    const sizes = `the mask has ${sheet.size} rows and columns, but the matrix has ${n}`;
    throw new InputError(sizes, sheet.line(sheet.size - 1));
  }
  const marks = sheet.symmetric((i, j) => {
    const value = sheet.number(i, j);
    if (value === 0 || value === 1) return value;
    throw sheet.error(i, j, `is ${value}, but a mask holds only 0 and 1`);
  });
  const order = orderOf(sheet, matrix.labels);
  return order.map((i) => order.map((j) => marks[i][j] === 1));
}

/** The mask's row for each of the matrix's. */
function orderOf({ labels: own, size }: MatrixSheet, labels?: string[]): number[] {
  if (!own || !labels || own.every((label, k) => label === asDigit(labels[k])))
    return [...Array(size).keys()];
  const rows = new Map(own.map((label, k) => [label, k]));
  return labels.map((label) => {
    const row = rows.get(asDigit(label));
    if (row === undefined) throw new InputError(`the mask has no row for the matrix's ${quote(label)}`);
    rows.delete(asDigit(label));
    return row;
  });
}
