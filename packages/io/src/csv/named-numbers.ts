import { InputError } from "@sdproj/model";
import { quote } from "../text/decode.js";
import { isNumeric } from "./cell-number.js";
import { cellAddress, labelText, Sheet, type SheetRow } from "./sheet.js";

export interface NamedNumber {
  readonly name?: string;
  readonly value: number;
  readonly line: number;
}

/**
 * Reads a list of numbers down a column or along a row, each with or without a name. Titles and a header are
 * skipped, but never a row that starts with a name that `isKnown`.
 */
export function readNamedNumbers(text: string, isKnown: (name: string) => boolean): NamedNumber[] {
  const sheet = new Sheet(text, 1);
  const first = ({ cells }: SheetRow): number => cells.findIndex((cell) => cell !== "");
  const number = (row: SheetRow, column: number): number =>
    sheet.number(row, column, () => `cell ${cellAddress(row, column)}`);
  const startsKnown = (row: SheetRow): boolean => isKnown(labelText(row.cells[first(row)]));

  const last = sheet.rows[sheet.rows.length - 1];
  const above = sheet.rows.at(-2);
  const numbers = last.cells.slice(first(last));
  const namesAbove = above?.cells.slice(first(last)).map(labelText);
  const isHeaded = namesAbove?.length === numbers.length && namesAbove.every(isKnown);
  const isAlone = !sheet.rows.slice(0, -1).some((row) => row.cells.some(isNumeric)) && !startsKnown(last);
  if (numbers.length > 1 && numbers.every(isNumeric) && (isHeaded || isAlone)) {
    const names = namesAbove?.length === numbers.length && namesAbove.some(isKnown) ? namesAbove : [];
    return numbers.map((_, k) => ({ name: names[k], value: number(last, first(last) + k), line: last.line }));
  }

  const start = sheet.rows.findIndex((row) => startsKnown(row) || isNumeric(row.cells[row.cells.length - 1]));
  if (start < 0) throw new InputError("the file has no numbers", last.line);
  return sheet.rows.slice(start).map((row) => {
    const { cells, line } = row;
    const at = first(row);
    if (cells.length > at + 2) {
      throw new InputError(
        `unexpected ${quote(cells[cells.length - 1])}: a row holds a name and a number`,
        line,
      );
    }
    if (cells.length === at + 1 && isNumeric(cells[at])) return { value: number(row, at), line };
    return { name: labelText(cells[at]), value: number(row, at + 1), line };
  });
}
