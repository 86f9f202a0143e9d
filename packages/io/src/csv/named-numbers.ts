import { InputError } from "@sdproj/model";
import { quote } from "../text/decode.js";
import { isNumeric } from "./cell-number.js";
import { NAME_HEADER, splitComments } from "./labels.js";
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
  const isName = (cell: string): boolean => isKnown(labelText(cell));
  const rows = withoutComments(sheet.rows, isName);
  return readAlongRow(sheet, rows, isName) ?? readDownColumn(sheet, rows, isName);
}

function withoutComments(all: SheetRow[], isName: IsKnown): SheetRow[] {
  if (all.some(({ cells }) => cells[0].startsWith("#") && isName(cells[0]))) return all;
  const { rows, header } = splitComments(all);
  const isHeader = header?.cells.every(isName) || header?.cells.some((cell) => VALUE_HEADER.test(cell));
  return header && isHeader && !rows[0].cells.some((cell) => !isNumeric(cell) && !isName(cell))
    ? [header, ...rows]
    : rows;
}

function readAlongRow(sheet: Sheet, rows: SheetRow[], isName: IsKnown): NamedNumber[] | undefined {
  const last = rows[rows.length - 1];
  const start = firstFilled(last);
  const cells = last.cells.slice(start);
  if (cells.length < 2 || !cells.every(isNumeric)) return undefined;
  const above = rows.at(-2)?.cells.slice(start) ?? [];
  const names = above.length === cells.length && above.some(isName) ? above : [];
  // Where names are numbers, the last two rows of a list look like names over values.
  const isListed = ({ cells }: SheetRow): boolean =>
    cells.some((cell) => VALUE_HEADER.test(cell)) ||
    (cells.length > 1 && cells.some(isNumeric) && isName(cells[start] ?? ""));
  const isTitle = (row: SheetRow): boolean => row.cells.length < last.cells.length;
  if (rows.slice(0, names.length > 0 ? -2 : -1).some((row) => !isTitle(row) && isListed(row)))
    return undefined;
  const isHeaded = names.length > 0 && names.every(isName);
  if (isHeaded && cells.length === 2 && isName(cells[0]) && isNumeric(names[1])) {
    const fix = 'add the header "variable,value" to a list with a name in each row';
    throw new InputError(
      `the names are numbers, and may be the first row or the first column; ${fix}`,
      last.line,
    );
  }
  const isAlone =
    !rows.slice(0, -1).some((row) => row.cells.some(isNumeric)) && (cells.length > 2 || !isName(cells[0]));
  if (!isHeaded && !isAlone) return undefined;
  return cells.map((_, k) => ({
    name: names.length > 0 ? labelText(names[k]) : undefined,
    value: numberAt(sheet, last, start + k),
    line: last.line,
  }));
}

function readDownColumn(sheet: Sheet, all: SheetRow[], isName: IsKnown): NamedNumber[] {
  const isData = ({ cells }: SheetRow): boolean =>
    cells.some(isNumeric) || (cells.some(isName) && !cells.some((cell) => VALUE_HEADER.test(cell)));
  const start = all.findIndex(isData);
  if (start < 0) throw new InputError("the file has no numbers", all[0].line);
  const rows = all.slice(start);
  const header = all[start - 1]?.cells ?? [];

  // The header tells which column is which, or else the first row of data.
  const { cells } = rows[0];
  const filled = [...cells.keys()].filter((k) => cells[k] !== "");
  const headed = header.findIndex((cell) => VALUE_HEADER.test(cell));
  const candidates = filled.filter((k) => k !== headed);
  const hasNames = filled.length > 1 || !isNumeric(cells[filled[0]]);
  const name = hasNames
    ? (candidates.find((k) => isName(cells[k]) && !isNumeric(cells[k])) ??
      candidates.find((k) => NAME_HEADER.test(header[k] ?? "")) ??
      candidates.find((k) => headed >= 0 && header[k]) ??
      candidates[0])
    : undefined;
  const value =
    headed >= 0 ? headed : (filled.find((k) => k !== name && isNumeric(cells[k])) ?? filled[0] + 1);

  return rows.map((row) => {
    // It may be the other half of a number with a decimal comma.
    const extra = row.cells.find(
      (cell, k) =>
        k !== name && k !== value && isNumeric(cell) && !(headed >= 0 && (header[k] || k < headed)),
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
