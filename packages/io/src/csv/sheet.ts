import { InputError } from "@sdproj/model";
import { checkLimit, LIMITS } from "../limits.js";
import { lineAt, quote } from "../text/decode.js";
import { notANumber } from "../text/number.js";
import { cellNumber, type DecimalMark, isNumeric } from "./cell-number.js";
import { splitRecords } from "./records.js";

export interface SheetRow {
  /** Trimmed, and without the empty ones at the end. */
  readonly cells: string[];
  readonly line: number;
}

/** Turns a cell that stands for a number, such as TRUE, into one. */
export type Rewrite = (cell: string) => string;

/** In order of preference: a comma may be a decimal mark, and a space may be inside a label. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const SAMPLE_CHARACTERS = 200_000;
/** Text that a spreadsheet would run, or that would lose its apostrophe when read back. */
export const FORMULA = /^'*\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r]/;

/** The rows of a delimited file that are not empty, and how its numbers are written. */
export class Sheet {
  readonly rows: SheetRow[];
  private readonly delimiter: string;
  private marks?: Set<DecimalMark>;

  /** A row of data has at least `numbersPerRow` numbers, which tells the delimiter. */
  constructor(text: string, numbersPerRow: 1 | 2, rewrite: Rewrite = (cell) => cell) {
    const declared = /^"?sep=(.)"?[,;\t ]*(?=\n)/i.exec(text);
    const body = text.slice(declared?.[0].length ?? 0);
    this.delimiter = declared?.[1] ?? findDelimiter(body.slice(0, SAMPLE_CHARACTERS), numbersPerRow, rewrite);
    checkSize(body, this.delimiter);
    const { rows, unclosedAt } = split(body, this.delimiter, rewrite);
    if (unclosedAt !== undefined) throw new InputError("a quotation mark is not closed properly", unclosedAt);
    if (rows.length === 0) throw new InputError("the file is empty", 1);
    this.rows = rows;
  }

  /** The number in a cell. `name` tells the user which cell that is. */
  number({ cells, line }: SheetRow, column: number, name: () => string): number {
    const cell = cells[column] ?? "";
    if (cell === "") throw new InputError(`${name()} is empty`, line);
    const point = cellNumber(cell, ".");
    const isPlain = !cell.includes(",") && (!cell.includes(".") || /^-?0\./.test(cell));
    const comma = isPlain ? point : cellNumber(cell, ",");
    const value = Number.isNaN(point) ? comma : point;
    if (!Number.isFinite(value)) throw notANumber(cell, `${name()}:`, line);
    if (Number.isNaN(point) || Number.isNaN(comma) || point === comma) return value;

    // 1,234 or 1.234: the other cells must tell a decimal mark from a thousands separator.
    this.marks ??= decimalMarks(this.rows);
    const [hasPoint, hasComma] = [this.marks.has("."), this.marks.has(",")];
    if (hasPoint !== hasComma) return hasPoint ? point : comma;
    if (!hasPoint && cell.includes(".")) return point;
    if (!hasPoint && this.delimiter === ";") return comma;
    const fix = "save it without thousands separators, and with one decimal mark throughout";
    throw new InputError(`${name()}: ${quote(cell)} could be ${point} or ${comma}; ${fix}`, line);
  }
}

/** A cell's address in a spreadsheet, such as C4. */
export function cellAddress({ line }: SheetRow, column: number): string {
  let letters = "";
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return `${letters}${line}`;
}

/** Undoes the apostrophe that `sheetChunks` puts before a formula. */
export function labelText(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** Counts the rows and cells before any of them is allocated. */
function checkSize(text: string, delimiter: string): void {
  if (text.length <= LIMITS.terms) return;
  const [mark, newline] = [delimiter.charCodeAt(0), "\n".charCodeAt(0)];
  let [marks, lines] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === newline) lines++;
    else if (code === mark && (delimiter !== " " || text.charCodeAt(at + 1) !== mark)) marks++;
  }
  checkLimit("the number of rows", lines, LIMITS.terms);
  checkLimit("the number of cells", lines + marks, LIMITS.cells);
}

function split(text: string, delimiter: string, rewrite: Rewrite): { rows: SheetRow[]; unclosedAt?: number } {
  const isSpaced = delimiter === " ";
  const source = isSpaced ? text.replace(/[ \t]+/g, " ").replace(/^ | $/gm, "") : text;
  const { records, unclosed } = splitRecords(source, delimiter);
  const rows: SheetRow[] = [];
  let line = 1;
  for (const raw of records) {
    const cells = raw.map((cell) => rewrite(cell.trim()));
    while (cells.at(-1) === "") cells.pop();
    if (cells.length > 0) rows.push({ cells, line });
    line++;
    for (const cell of raw) if (cell.includes("\n")) line += cell.split("\n").length - 1;
  }
  return { rows, unclosedAt: unclosed === undefined ? undefined : lineAt(source, unclosed) };
}

function findDelimiter(sample: string, numbersPerRow: number, rewrite: Rewrite): string {
  const candidates = DELIMITERS.filter((delimiter) => sample.includes(delimiter));
  for (let needed = numbersPerRow; needed > 0; needed--) {
    const found = candidates.find((delimiter) => {
      const { rows } = split(sample, delimiter, rewrite);
      const fitting = rows.filter(
        ({ cells }) => cells.length > 1 && cells.filter(isNumeric).length >= needed,
      );
      // One line, such as a title with a year in it, does not speak for a longer file.
      return fitting.length > (rows.length > 5 ? 1 : 0);
    });
    if (found) return found;
  }
  return ",";
}

/** The marks that some cell can only be using as its decimal mark. */
function decimalMarks(rows: SheetRow[]): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const { cells } of rows) {
    for (const cell of cells) {
      const [point, comma] = [cellNumber(cell, "."), cellNumber(cell, ",")];
      if (Number.isNaN(point) !== Number.isNaN(comma)) marks.add(Number.isNaN(point) ? "," : ".");
    }
  }
  return marks;
}
