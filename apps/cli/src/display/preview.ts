import { fileSign, type LabelledMatrix, type StandardFile } from "@sdproj/io";
import type { Point, Program, ProgramValues } from "@sdproj/model";
import { plural, printableName, significant } from "./text.js";

/** As much as fits on a screen of 80 columns, below the summary. */
const SHOWN = { columns: 6, blocks: 3, scalars: 20, labelWidth: 12 };
const DIGITS = 6;
/** An entry this far below the largest one is the solver's noise, and is shown as 0. */
const NOISE = 1e-9;

export function previewPoint({ X, y }: Point, file: StandardFile): string[] {
  const { blocks } = file.problem;
  const show = formatter(X);
  const lines = blocks.slice(0, SHOWN.blocks).flatMap(({ kind, size }, index) => {
    const name = blocks.length > 1 ? `X, block ${index + 1}` : "X";
    return kind === "psd"
      ? matrixLines(name, size, (i, j) => show(X[index][i * size + j]))
      : vectorLines(`${name}, diagonal`, X[index], show);
  });
  if (blocks.length > SHOWN.blocks)
    lines.push(`... and ${plural(blocks.length - SHOWN.blocks, "more block")}`);
  const signed = y.map((value) => fileSign(file) * value);
  return lines.concat(y.length > 0 ? vectorLines("y, in the file's sign", signed, formatter([y])) : []);
}

export function previewValues(values: ProgramValues, { scalars, matrices }: Program): string[] {
  const show = formatter([values.scalars, ...values.matrices]);
  const lines = table(
    scalars.slice(0, SHOWN.scalars).map(({ name }, j) => [printableName(name), show(values.scalars[j])]),
  );
  if (scalars.length > SHOWN.scalars)
    lines.push(`... and ${plural(scalars.length - SHOWN.scalars, "more variable")}`);
  matrices.slice(0, SHOWN.blocks).forEach(({ name, size }, k) => {
    lines.push(...matrixLines(printableName(name), size, (i, j) => show(values.matrices[k][i * size + j])));
  });
  if (matrices.length > SHOWN.blocks) lines.push(`... and ${matrices.length - SHOWN.blocks} more`);
  return lines;
}

export function previewMatrix({ values, labels }: LabelledMatrix): string[] {
  const show = formatter(values);
  return matrixLines("the matrix", values.length, (i, j) => show(values[i][j]), labels);
}

function formatter(arrays: readonly Iterable<number>[]): (value: number) => string {
  let largest = 0;
  for (const array of arrays) for (const value of array) largest = Math.max(largest, Math.abs(value));
  return (value) => (Math.abs(value) < NOISE * largest ? "0" : significant(value, DIGITS));
}

function matrixLines(
  name: string,
  size: number,
  entry: (i: number, j: number) => string,
  labels?: string[],
): string[] {
  const indices = Array.from({ length: Math.min(size, SHOWN.columns) }, (_, k) => k);
  const label = (k: number): string => labels?.[k].replace(/\s+/g, " ").slice(0, SHOWN.labelWidth) ?? "";
  const rows = indices.map((i) => [label(i), ...indices.map((j) => entry(i, j))]);
  const part = size > indices.length ? ` (the first ${indices.length} of ${size} rows and columns)` : "";
  return [`${name}${part}:`, ...table(labels ? [["", ...indices.map(label)], ...rows] : rows)];
}

function vectorLines(name: string, values: Float64Array, show: (value: number) => string): string[] {
  const part = values.length > SHOWN.columns ? ` (the first ${SHOWN.columns} of ${values.length})` : "";
  return [`${name}${part}:`, ...table([["", ...Array.from(values.subarray(0, SHOWN.columns), show)]])];
}

/** Names to the left in the first column, and numbers to the right in the others. */
export function table(rows: string[][]): string[] {
  const widths = rows[0]?.map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column])))
      .join("  "),
  );
}
