import { InputError } from "@sdproj/model";
import { lineAt, quote, type ReadOptions } from "./decode.js";

/** How many lines before the last one show the writer's number format. */
const WITNESSES = 20;
/** Fewer lines, or fewer characters after the point, can be alike by chance in a typed file. */
const LEAST_WITNESSES = 3;
const LEAST_WIDTH = 4;
/** Doubles printed in full have more decimals than this, all but once in thousands. */
const FULL_WIDTH = 12;

/**
 * A file cut inside its last number still parses. The missing line break is a hint, but editors also save
 * files so. It is an error where there is more evidence, given or seen in the format, and otherwise a warning.
 */
export function checkLastNumber(text: string, options: ReadOptions, evidence?: string): void {
  if (!/[\d.]/.test(text.slice(-1))) return;
  const lines = text.slice(-200 * WITNESSES).split("\n");
  if (/["*#]/.test(lines[lines.length - 1])) return;
  const rows = lines.slice(-WITNESSES).map((line) => line.trim().split(/[\s,]+/));
  const { length } = rows[rows.length - 1];
  // Lines of another length belong to a header or to another section.
  const [last, ...values] = rows
    .filter((row) => row.length === length)
    .map((row) => row[length - 1])
    .reverse();
  const cause = evidence ?? formatEvidence(last, values);
  const line = lineAt(text, text.length);
  if (cause) {
    throw new InputError(
      `the last line looks cut off: ${cause}. If it is whole, end it with a line break`,
      line,
    );
  }
  options.onWarning?.(`line ${line}: no line break ends the file; check that ${quote(last)} is not cut off`);
}

function formatEvidence(last: string, earlier: string[]): string | undefined {
  if (earlier.length < LEAST_WITNESSES) return undefined;
  const width = (value: string): number => (value.includes(".") ? value.length - value.indexOf(".") - 1 : 0);
  const usual = width(earlier[0]);
  const isFixed = usual >= LEAST_WIDTH && earlier.every((value) => width(value) === usual);
  const isFull = earlier.length >= WITNESSES / 2 && earlier.every((value) => width(value) >= FULL_WIDTH);
  // Among doubles printed in full, 1.0 or 0.25 may well be whole, but 0.4812 is not.
  const isShort = isFixed ? width(last) < usual : isFull && width(last) > 2 && width(last) < FULL_WIDTH;
  const endsAtPoint = last.endsWith(".") && !earlier.some((value) => value.endsWith("."));
  if (!isShort && !endsAtPoint) return undefined;
  return `${quote(last)} is shorter than the numbers above it, such as ${quote(earlier[0])}`;
}
