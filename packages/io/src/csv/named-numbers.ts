import { InputError } from "@sdproj/model";
import { quote } from "../text/decode.js";
import { isNumeric } from "./cell-number.js";
import { cellAddress, labelText, Sheet, type SheetRow } from "./sheet.js";

interface NamedNumber {
  readonly name?: string;
  readonly value: number;
  readonly line: number;
}

type IsKnown = (name: string) => boolean;

/** The header that picks one of several columns of numbers. */
const VALUE_HEADER = /^(value|target|weight)s?$/i;

/**
 * Reads a list of numbers down a column or along a row, each with or without a name. Titles and a header are
 * skipped, but never a row with a name that `isKnown`.
 */
export function readNamedNumbers(text: string, isKnown: IsKnown): NamedNumber[] {
  const sheet = new Sheet(text, 1);
  return readAlongRow(sheet, isKnown) ?? readDownColumn(sheet, isKnown);
}

function readAlongRow(sheet: Sheet, isKnown: IsKnown): NamedNumber[] | undefined {
  const { rows } = sheet;
  const last = rows[rows.length - 1];
  const start = firstFilled(last);
  const cells = last.cells.slice(start);
  if (cells.length < 2 || !cells.every(isNumeric)) return undefined;
  const above = rows.at(-2)?.cells.slice(start).map(labelText) ?? [];
  const names = above.length === cells.length && above.some(isKnown) ? above : [];
  const isHeaded = names.length > 0 && names.every(isKnown);
  const isAlone = !rows.slice(0, -1).some((row) => row.cells.some(isNumeric)) && !isKnown(cells[0]);
  if (!isHeaded && !isAlone) return undefined;
  return cells.map((_, k) => ({ name: names[k], value: numberAt(sheet, last, start + k), line: last.line }));
}

function readDownColumn(sheet: Sheet, isKnown: IsKnown): NamedNumber[] {
  const isName = (cell: string): boolean => isKnown(labelText(cell));
  const isData = ({ cells }: SheetRow): boolean =>
    cells.some(isNumeric) || (cells.some(isName) && !cells.some((cell) => VALUE_HEADER.test(cell)));
  const start = sheet.rows.findIndex(isData);
  if (start < 0) throw new InputError("the file has no numbers", sheet.rows[0].line);
  const rows = sheet.rows.slice(start);
  const header = sheet.rows[start - 1]?.cells ?? [];

  // The first row of data tells which column is which.
  const { cells } = rows[0];
  const filled = [...cells.keys()].filter((k) => cells[k] !== "");
  const headed = header.findIndex((cell) => VALUE_HEADER.test(cell));
  const candidates = filled.filter((k) => k !== headed);
  const hasNames = filled.length > 1 || !isNumeric(cells[filled[0]]);
  const name = hasNames
    ? (candidates.find((k) => isName(cells[k]) && !isNumeric(cells[k])) ?? candidates[0])
    : undefined;
  const value =
    headed >= 0 ? headed : (filled.find((k) => k !== name && isNumeric(cells[k])) ?? filled[0] + 1);

  return rows.map((row) => {
    // It may be the other half of a number with a decimal comma.
    const extra = row.cells.find(
      (cell, k) => k !== name && k !== value && isNumeric(cell) && !(headed >= 0 && header[k]),
    );
    if (extra !== undefined) {
      const fix = 'keep one column of numbers, or head the right one "value"';
      throw new InputError(`unexpected ${quote(extra)}: ${fix}`, row.line);
    }
    const label = name === undefined ? undefined : labelText(row.cells[name] ?? "");
    return { name: label, value: numberAt(sheet, row, value), line: row.line };
  });
}

function firstFilled({ cells }: SheetRow): number {
  return cells.findIndex((cell) => cell !== "");
}

function numberAt(sheet: Sheet, row: SheetRow, column: number): number {
  return sheet.number(row, column, () => `cell ${cellAddress(row, column)}`);
}
