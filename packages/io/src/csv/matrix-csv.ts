import { joined } from "../text/chunks.js";
import { decode, type ReadOptions, type Source } from "../text/decode.js";
import { areNumbering, isLabel } from "./labels.js";
import { MatrixSheet } from "./matrix-sheet.js";
import { sheetChunks } from "./write-sheet.js";

/** A symmetric matrix, with the names of its variables if it has any. */
export interface LabelledMatrix {
  readonly values: number[][];
  readonly labels?: string[];
}

/** The options of `readMatrixCsv`. */
export interface ReadMatrixOptions extends ReadOptions {
  /** A variance must not be negative, and a correlation's diagonal should be 1. Default: any symmetric matrix. */
  readonly kind?: "correlation" | "covariance";
}

/** A correlation's diagonal may miss 1 by this much through the digits that were saved. */
const UNIT_TOLERANCE = 1e-6;
/** Printed tables of correlations have this for the 1 on their diagonal. */
const DASH = /^[-\u2013\u2014]+$/;
const COVARIANCE_ADVICE = "if these are covariances, use the covariance option (--covariance)";

/** Reads a symmetric matrix, or one triangle of it, from CSV or TSV as spreadsheets save them. */
export function readMatrixCsv(source: Source, options: ReadMatrixOptions = {}): LabelledMatrix {
  const { kind, onWarning } = options;
  const sheet = new MatrixSheet(decode(source, options));
  const values = sheet.symmetric((i, j) => {
    if (i !== j || !kind) return sheet.number(i, j);
    const value = kind === "correlation" && DASH.test(sheet.text(i, i)) ? 1 : sheet.number(i, i);
    if (value > 0 || (value === 0 && kind === "covariance")) return value;
    if (value === 0) throw sheet.error(i, i, `is a zero variance; ${COVARIANCE_ADVICE}`);
    throw sheet.error(i, i, "is a negative variance, so that variable has no correlations");
  });
  const odd = values.findIndex((row, i) => Math.abs(row[i] - 1) > UNIT_TOLERANCE);
  if (kind === "correlation" && odd >= 0) {
    onWarning?.(sheet.error(odd, odd, `is ${values[odd][odd]}, not 1; ${COVARIANCE_ADVICE}`).message);
  }
  return sheet.labels ? { values, labels: sheet.labels } : { values };
}

/** Writes a matrix with its labels above and beside it, as text that no spreadsheet runs as a formula. */
export function writeMatrixCsv(
  matrix: LabelledMatrix,
  options: { readonly delimiter?: string } = {},
): string {
  return joined(matrixCsvChunks(matrix, options));
}

/** The text of `writeMatrixCsv` in chunks, which may add up to more than one string holds. */
export function matrixCsvChunks(
  { values, labels }: LabelledMatrix,
  { delimiter = "," }: { readonly delimiter?: string } = {},
): Generator<string> {
  function* rows(): Generator<(string | number)[]> {
    // Labels that look like values would pass for a matrix with an empty first cell.
    if (labels) yield [labels.every(isLabel) || areNumbering(labels) ? "" : "variable", ...labels];
    for (const [i, row] of values.entries()) yield labels ? [labels[i], ...row] : row;
  }
  return sheetChunks(rows(), labels ?? [], delimiter);
}
