import { parseNumber } from "../text/number.js";

export type DecimalMark = "." | ",";

const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}(?:[, '\u2019\u00a0\u202f]\d{3})+(?:\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}(?:[. '\u2019\u00a0\u202f]\d{3})+(?:,\d*)?$/,
};
const PLAIN = /^-?\d+(?:\.\d+)?$/;

/** A cell as a spreadsheet shows numbers: 12.5%, (0.3), 0.3-, 1,234.5. NaN if it is none with this decimal mark. */
export function cellNumber(cell: string, mark: DecimalMark): number {
  if (mark === "." && PLAIN.test(cell)) return Number(cell);
  let text = cell
    .replace(/[\uff0b-\uff19\uff05]/g, (wide) => wide.normalize("NFKC"))
    .replace(/^([\d.,]+%?)-$/, "-$1")
    .replace(/^[\u2212\u2013]/, "-")
    .replace(/^\((.*)\)$/, "-$1")
    .replace(/^'/, "");
  const isPercent = text.endsWith("%");
  if (isPercent) text = text.slice(0, -1).trimEnd();
  if (GROUPED[mark].test(text)) text = text.replace(mark === "." ? /[^-\d.]/g : /[^-\d,]/g, "");
  if (mark === ",") text = text.includes(".") ? "" : text.replace(",", ".");
  if (!isPercent) return parseNumber(text);
  // Shifting the exponent gives the double nearest to the decimal, which dividing would not.
  return /[a-z]/i.test(text) ? parseNumber(text) / 100 : parseNumber(`${text}e-2`);
}

export function isNumeric(cell: string): boolean {
  return !Number.isNaN(cellNumber(cell, ".")) || !Number.isNaN(cellNumber(cell, ","));
}
