import Papa from "papaparse";
import { inChunks } from "../text/chunks.js";
import { FORMULA } from "./sheet.js";

/** Text that needs neither quotation marks nor an apostrophe. */
const PLAIN = /^\w[\w.()[\]]*$/;

/**
 * Writes rows whose text is made of `names`. Text that looks like a formula gets a leading apostrophe, so that
 * spreadsheets keep it as text.
 */
export function* sheetChunks(
  rows: Iterable<readonly (string | number)[]>,
  names: readonly string[],
  delimiter: string,
): Generator<string> {
  const quotes = (cell: string): boolean => /[,;\t|]/.test(cell);
  const show = (cell: string | number): string | number =>
    typeof cell === "number" || PLAIN.test(cell)
      ? cell
      : Papa.unparse([[cell]], { delimiter, escapeFormulae: FORMULA, quotes });
  function* lines(): Generator<string> {
    // Spreadsheets read a CSV file as UTF-8 only if it starts with a byte-order mark.
    if (names.some((name) => /\P{ASCII}/u.test(name))) yield "\ufeff";
    for (const row of rows) yield `${row.map(show).join(delimiter)}\n`;
  }
  yield* inChunks(lines());
}
