import { InputError } from "@sdproj/model";
import { quote } from "../text/decode.js";
import { cellNumber, isNumeric } from "./cell-number.js";
import { areNumbering, isLabel, MISSING_VALUE } from "./labels.js";
import { cellAddress, labelText, type SheetRow } from "./sheet.js";

/** Where a square matrix lies among a sheet's titles, labels and notes. */
export interface MatrixLayout {
  readonly rows: SheetRow[];
  /** The sheet's column for each of the matrix's. */
  readonly columns: number[];
  readonly labels?: string[];
}

export function findAmong(all: SheetRow[]): MatrixLayout {
  const { body, above } = trimToNumbers(all);
  const used = usedColumns(body);
  const firstCells = body.map(({ cells }) => cells[used[0]] ?? "");
  let header = above;
  let rows = body;
  let hasRowLabels =
    !isOne(firstCells[0]) &&
    2 * firstCells.filter(isLabel).length >= body.length + (body.length === 2 && !above ? 1 : 0);
  if (!header && hasNumberedHeader(body, used, hasRowLabels)) {
    [header, ...rows] = body;
    hasRowLabels = used.length > rows.length;
  } else if (header && used.length === rows.length + 1 && areNumbering(firstCells)) hasRowLabels = true;

  const n = rows.length;
  const columns = withHeaded(used.slice(hasRowLabels ? 1 : 0), n, header);
  let columnLabels = header?.cells.filter((cell) => cell !== "").map(labelText);
  if (columnLabels?.length === n + 1 && hasRowLabels && header?.cells[used[0]])
    columnLabels = columnLabels.slice(1);
  if (
    columnLabels &&
    columnLabels.length !== n &&
    columns.length === n &&
    (columnLabels.length <= 2 || !header)
  ) {
    columnLabels = undefined;
  }
  if (columns.length !== n || (columnLabels && columnLabels.length !== n)) {
    throw notSquare(rows, columns, columns.length === n ? columnLabels?.length : undefined);
  }
  const rowLabels = hasRowLabels ? rows.map(({ cells }) => labelText(cells[used[0]] ?? "")) : undefined;
  if (rowLabels && columnLabels) checkSameOrder(rowLabels, columnLabels, rows);
  const preferRows = rowLabels?.some(isLabel) || !columnLabels;
  return { rows, columns, labels: preferRows ? rowLabels : columnLabels };
}

/** A row or a column that starts with a correlation's diagonal holds values, however they are spelt. */
function isOne(cell: string): boolean {
  return cellNumber(cell, ".") === 1 || cellNumber(cell, ",") === 1;
}

/** Drops titles above the numbers and notes below them. */
function trimToNumbers(rows: SheetRow[]): { body: SheetRow[]; above?: SheetRow } {
  const filled = ({ cells }: SheetRow): string[] => cells.filter((cell) => cell !== "");
  const hasValues = ({ cells }: SheetRow): boolean => cells.some((cell) => cell !== "" && !isLabel(cell));
  const end = rows.findLastIndex(hasValues) + 1;
  if (end === 0) throw new InputError("the file has no numbers", rows[0].line);
  const widest = rows.slice(0, end).reduce((most, row) => Math.max(most, filled(row).length), 0);
  // A header is as wide as the matrix and mostly text. "NA" may be a name there, and a title may hold a number.
  const isHeader = (row: SheetRow): boolean => {
    const cells = filled(row);
    const texts = cells.filter((cell) => !isNumeric(cell)).length;
    return (
      cells.length >= Math.max(2, widest - 1) &&
      texts >= 2 &&
      2 * texts > cells.length &&
      cells.some(isLabel) &&
      !isOne(cells[0])
    );
  };
  const first = rows.findIndex(hasValues);
  const header = rows
    .slice(0, end - 1)
    .findLastIndex((row, at) => (at === first || !hasValues(row)) && isHeader(row));
  const start = header >= 0 ? header + 1 : first;
  if (
    rows.slice(0, Math.max(header, 0)).filter(({ cells }) => cells.filter(isNumeric).length > 1).length > 1
  ) {
    throw new InputError(
      "a header below rows of numbers: the file must hold only one matrix",
      rows[header].line,
    );
  }
  const above = header >= 0 ? rows[header] : end - start === 1 ? rows[start - 1] : undefined;
  return { body: rows.slice(start, end), above };
}

function usedColumns(rows: SheetRow[]): number[] {
  const isUsed: boolean[] = [];
  for (const { cells } of rows) {
    cells.forEach((cell, column) => {
      if (cell !== "") isUsed[column] = true;
    });
  }
  return isUsed.flatMap((_, column) => [column]);
}

/** A column that has a label and no values belongs to the matrix, so that a message can name its empty cells. */
function withHeaded(columns: number[], n: number, header?: SheetRow): number[] {
  if (!header || columns.length >= n) return columns;
  const headed = usedColumns([header]).slice(-n);
  return headed.length === n && columns.every((column) => headed.includes(column)) ? headed : columns;
}

function hasNumberedHeader(body: SheetRow[], used: number[], hasRowLabels: boolean): boolean {
  const top = used.map((column) => body[0].cells[column] ?? "");
  if (body.length === used.length + 1) {
    return !hasRowLabels && areNumbering(top) && top.every((cell, k) => Number(cell) === Number(top[0]) + k);
  }
  if (body.length !== used.length || isNumeric(top[0])) return false;
  // Maturities such as 0.5 and 1.5 are labels too, where they cannot be correlations and the rest can.
  const isMirrored = (cell: string, k: number): boolean =>
    k === 0 || (cell === body[k].cells[used[0]] && isOne(body[k].cells[used[k]] ?? ""));
  const exceedsOne = top.some((cell) => cellNumber(cell, ".") > 1);
  // A value that is missing from the first cell makes no header of the first row. A dash may be a corner's.
  if (MISSING_VALUE.test(top[0]) && !(top[0] === "-" && exceedsOne)) return false;
  return areNumbering(top.slice(1)) || (exceedsOne && top.every(isMirrored));
}

function notSquare(rows: SheetRow[], columns: number[], labelCount?: number): InputError {
  const n = rows.length;
  const width = ({ cells }: SheetRow): number => columns.filter((column) => column < cells.length).length;
  const tooLong = rows.filter(({ cells }) => cells.length > (columns[n] ?? Infinity));
  if (tooLong.length > 0 && 2 * tooLong.length < n) {
    return new InputError(
      `this row has ${width(tooLong[0])} values, but the matrix has ${n} rows`,
      tooLong[0].line,
    );
  }
  const text = columns.find((column) => rows.every(({ cells }) => isLabel(cells[column] ?? "")));
  if (text !== undefined) {
    const cell = `cell ${cellAddress(rows[0], text)} starts a column of text`;
    return new InputError(`${cell}; only the first column may hold labels`, rows[0].line);
  }
  const shape = `${n} rows and ${labelCount ?? columns.length} ${labelCount ? "column labels" : "columns"}`;
  return new InputError(`the matrix is not square: it has ${shape}`, rows[n - 1].line);
}

/** Columns may be abbreviated or numbered, but a row must not bear another column's name. */
export function checkSameOrder(rowLabels: string[], columnLabels: string[], rows: SheetRow[]): void {
  const names = new Set(columnLabels);
  const at = rowLabels.findIndex((label, i) => label !== columnLabels[i] && names.has(label));
  if (at < 0) return;
  const clash = `row ${at + 1} is ${quote(rowLabels[at])} but column ${at + 1} is ${quote(columnLabels[at])}`;
  throw new InputError(`${clash}; rows and columns must be in the same order`, rows[at].line);
}
