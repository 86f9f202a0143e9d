import { inChunks } from "../text/chunks.js";
import { FORMULA } from "./sheet.js";

/** Text that a reader would split or trim, whichever delimiter it guesses. */
const FRAGILE = /[,;\t|"\r\n\ufeff]|^ | $/;

/**
 * Writes rows whose text is made of `names`. Text that looks like a formula gets a leading apostrophe, so that
 * spreadsheets keep it as text.
 */
export function* sheetChunks(
  rows: Iterable<readonly (string | number)[]>,
  names: readonly string[],
  delimiter: string,
): Generator<string> {
  const show = (cell: string | number): string | number => {
    if (typeof cell === "number") return cell;
    const apostrophe = FORMULA.test(cell) ? "'" : "";
    const isQuoted = apostrophe || FRAGILE.test(cell) || cell.includes(delimiter);
    return isQuoted ? `"${apostrophe}${cell.replaceAll('"', '""')}"` : cell;
  };
  function* lines(): Generator<string> {
    // Spreadsheets read a CSV file as UTF-8 only if it starts with a byte-order mark.
    if (names.some((name) => /\P{ASCII}/u.test(name))) yield "\ufeff";
    for (const row of rows) yield `${row.map(show).join(delimiter)}\n`;
  }
  yield* inChunks(lines());
}
