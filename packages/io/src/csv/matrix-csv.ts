import { InputError } from "@sdproj/model";
import { checkLimit, LIMITS } from "../limits.js";
import { areMirrored } from "../symmetry.js";
import { decode, quote, type ReadOptions, type Source } from "../text/decode.js";
import { findMatrix, type MatrixLayout } from "./matrix-layout.js";
import { cellAddress, formatSheet, Sheet } from "./sheet.js";

/** A symmetric matrix, with the names of its variables if it has any. */
export interface LabelledMatrix {
  readonly values: number[][];
  readonly labels?: string[];
}

export interface ReadMatrixOptions extends ReadOptions {
  /** A correlation or covariance matrix needs a positive diagonal, and a mask only 0 and 1. Default: anything. */
  readonly kind?: "correlation" | "covariance" | "mask";
}

/** A correlation's diagonal may miss 1 by this much through the digits that were saved. */
const UNIT_TOLERANCE = 1e-6;

/** Reads a symmetric matrix, or one triangle of it, from CSV or TSV as spreadsheets save them. */
export function readMatrixCsv(source: Source, options: ReadMatrixOptions = {}): LabelledMatrix {
  const { kind } = options;
  let text = decode(source, options);
  if (kind === "mask") text = text.replace(/\btrue\b/gi, "1").replace(/\bfalse\b/gi, "0");
  const sheet = new Sheet(text, 2);
  const layout = findMatrix(sheet.rows);
  const { rows, columns, labels } = layout;
  checkLimit("the order of the matrix", rows.length, LIMITS.order, rows[0].line);
  const shape = findShape(layout);
  const columnOf = (i: number, j: number): number => columns[shape === "packed upper" ? j - i : j];
  const name = (i: number, j: number): string => {
    const [row, col] = [i, j].map((k) => (labels ? quote(labels[k]) : k + 1));
    return `cell ${cellAddress(rows[i], columnOf(i, j))} (row ${row}, column ${col})`;
  };
  const read = (i: number, j: number): number => {
    const value = sheet.number(rows[i], columnOf(i, j), () => name(i, j));
    if (kind !== "mask" || value === 0 || value === 1) return value;
    throw new InputError(`${name(i, j)} is ${value}, but a mask holds only 0 and 1`, rows[i].line);
  };

  // Reading first what the file holds keeps memory in proportion to its size.
  const given = rows.map((_, i) => {
    const [from, to] = [shape.endsWith("upper") ? i : 0, shape === "lower" ? i + 1 : rows.length];
    return Array.from({ length: to - from }, (_, k) => read(i, from + k));
  });
  const values = given.map((row, i) =>
    rows.map((_, j) => {
      if (shape === "lower") return j <= i ? row[j] : given[j][i];
      if (shape !== "full") return j >= i ? row[j - i] : given[j][i - j];
      if (j >= i) return row[j];
      if (areMirrored(row[j], given[j][i], Math.sqrt(Math.abs(row[i] * given[j][j])))) return given[j][i];
      const pair = `${name(i, j)} is ${row[j]} but ${name(j, i)} is ${given[j][i]}`;
      throw new InputError(`the matrix is not symmetric: ${pair}`, rows[i].line);
    }),
  );
  if (kind === "correlation" || kind === "covariance") {
    const flat = values.findIndex((row, i) => row[i] <= 0);
    if (flat >= 0) {
      const what = values[flat][flat] === 0 ? "a zero variance" : "a negative variance";
      throw new InputError(
        `${name(flat, flat)} is ${what}, so that variable has no correlations`,
        rows[flat].line,
      );
    }
    const odd =
      kind === "correlation" ? values.findIndex((row, i) => Math.abs(row[i] - 1) > UNIT_TOLERANCE) : -1;
    if (odd >= 0) {
      const advice = "if these are covariances, use the covariance option (--covariance)";
      options.onWarning?.(
        `line ${rows[odd].line}: ${name(odd, odd)} is ${values[odd][odd]}, not 1; ${advice}`,
      );
    }
  }
  return labels ? { values, labels } : { values };
}

/** Writes a matrix with its labels above and beside it, as text that no spreadsheet runs as a formula. */
export function writeMatrixCsv(
  { values, labels }: LabelledMatrix,
  options: { readonly delimiter?: string } = {},
): string {
  const rows = labels ? [["", ...labels], ...values.map((row, i) => [labels[i], ...row])] : values;
  return formatSheet(rows, options.delimiter ?? ",");
}

/** In a packed upper triangle each row starts with its diagonal entry. */
function findShape({ rows, columns }: MatrixLayout): "full" | "lower" | "upper" | "packed upper" {
  const n = rows.length;
  const endsBefore = (i: number, j: number): boolean => j >= n || rows[i].cells.length <= columns[j];
  if (rows.every((_, i) => endsBefore(i, i + 1))) return "lower";
  if (rows.every(({ cells }, i) => endsBefore(i, 0) || columns.slice(0, i).every((j) => !cells[j])))
    return "upper";
  return rows.every((_, i) => endsBefore(i, n - i)) ? "packed upper" : "full";
}
