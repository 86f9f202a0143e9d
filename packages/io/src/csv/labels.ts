import { isNumeric } from "./cell-number.js";
import type { SheetRow } from "./sheet.js";

/** What spreadsheets and statistics programs write for a value that they lack. It is no label. */
export const MISSING_VALUE =
  /^(#\S*[!?]|#N\/?[ADV]|#{2,}|err:\d+|[-+]?(nan(\(\w*\))?|inf(inity)?)|<?n\/?a>?|null|none|missing|\*+|[-.?])$/i;
/** Heads a column of names, however much they look like numbers. */
export const NAME_HEADER = /^(variable|name|label)s?$/i;

export function isLabel(cell: string): boolean {
  return cell !== "" && !isNumeric(cell) && !MISSING_VALUE.test(cell);
}

/** Years, codes or 1, 2, 3: distinct whole numbers, as a matrix's own first row would hardly be. */
export function areNumbering(cells: readonly string[]): boolean {
  return (
    cells.length > 1 && cells.every((cell) => /^\d+$/.test(cell)) && new Set(cells).size === cells.length
  );
}

/**
 * Takes out the comments: the rows that start with "#" above all others, and those with no number elsewhere.
 * NumPy writes its header as one, so the cells of the last one above are returned without their mark.
 */
export function splitComments(all: SheetRow[]): { rows: SheetRow[]; header?: SheetRow } {
  const isMarked = ({ cells }: SheetRow): boolean =>
    cells[0].startsWith("#") && !MISSING_VALUE.test(cells[0]);
  const start = all.findIndex((row) => !isMarked(row));
  if (start < 0) return { rows: all };
  const rows = all.slice(start).filter((row) => !isMarked(row) || row.cells.some(isNumeric));
  if (start === 0) return { rows };
  const [first, ...rest] = all[start - 1].cells;
  const cells = first === "#" ? rest : [first.replace(/^#\s*/, ""), ...rest];
  return { rows, header: { cells, line: all[start - 1].line } };
}
