import { type Block, InputError } from "@sdproj/model";
import { checkBlockLimits, checkLimit, LIMITS } from "../limits.js";
import { quote } from "../text/decode.js";
import { notANumber, parseNumber } from "../text/number.js";
import type { Scanner } from "../text/scanner.js";

export interface SdpaHeader {
  readonly blocks: Block[];
  readonly b: Float64Array;
}

export function readSdpaHeader(scanner: Scanner): SdpaHeader {
  const m = readCount(scanner, "the number of constraints", 0);
  const blockCount = readCount(scanner, "the number of blocks", 1);
  const blocks: Block[] = [];
  while (blocks.length < blockCount) {
    const size = readHeaderInteger(scanner, `the size of block ${blocks.length + 1} of ${blockCount}`);
    if (size === 0) throw scanner.error(`block ${blocks.length + 1} has size 0`);
    blocks.push({ kind: size < 0 ? "diagonal" : "psd", size: Math.abs(size) });
  }
  checkBlockLimits(blocks, scanner.line);
  skipRemark(scanner, `there are more block sizes than the ${blockCount} declared`);
  return { blocks, b: m === 0 ? new Float64Array(0) : readObjective(scanner, m) };
}

function readCount(scanner: Scanner, what: string, least: number): number {
  const count = readHeaderInteger(scanner, what);
  if (count < least) throw scanner.error(`${what} is ${count}, but must be at least ${least}`);
  checkLimit(what, count, LIMITS.count, scanner.line);
  if (count > scanner.text.length) throw scanner.error(`${what} is ${count}, more than the file can hold`);
  skipRemark(scanner, `${what} must be the only number on its line`);
  return count;
}

/** Text may follow with no space, as in `-4= sizes` and `2S`. */
function readHeaderInteger(scanner: Scanner, what: string): number {
  if (!scanner.seekField()) throw endsEarly(scanner, `before ${what}`);
  const start = scanner.at;
  const word = scanner.word();
  const digits = Number.isNaN(parseNumber(word)) ? (/^[+-]?[\d.]+/.exec(word)?.[0] ?? word) : word;
  const value = parseNumber(digits);
  if (!Number.isInteger(value))
    throw scanner.error(`expected ${what}, a whole number, but found ${quote(word)}`);
  if (word[digits.length] === "=") scanner.at = start + digits.length;
  return value;
}

function skipRemark(scanner: Scanner, surplus: string): void {
  if (scanner.hasField() && !Number.isNaN(parseNumber(scanner.word()))) throw scanner.error(surplus);
  scanner.takeLine();
}

function readObjective(scanner: Scanner, m: number): Float64Array {
  const b = new Float64Array(m);
  // Fortran writes stars for a number too wide for its field, and stars also begin a comment.
  let overflow: InputError | undefined;
  const noteStars = (comment: string, line: number): void => {
    const stars = /^(\*{2,})(?!\*)[^A-Za-z]*$/.exec(comment.replace(/\d[eEdD]/g, "0"));
    if (stars) overflow ??= notANumber(stars[1], "the objective coefficient", line);
  };
  let firstLine = 0;
  let onEarlierLines = 0;
  for (let k = 0; k < m; k++) {
    const line = scanner.line;
    if (!scanner.seekField(noteStars)) {
      throw overflow ?? endsEarly(scanner, `after ${k} of the ${m} objective coefficients`);
    }
    if (overflow && k > 0 && overflow.line === line) throw overflow;
    if (scanner.line > line) onEarlierLines = k;
    firstLine ||= scanner.line;
    b[k] = scanner.number("the objective coefficient");
  }
  if (scanner.hasField() && !Number.isNaN(parseNumber(scanner.word()))) {
    const found = onEarlierLines > 0 ? `${onEarlierLines} before line ${scanner.line}` : "more";
    throw overflow ?? new InputError(`expected ${m} objective coefficients, but found ${found}`, firstLine);
  }
  scanner.takeLine();
  return b;
}

type OnComment = (comment: string, line: number) => void;

/** Passes comments on, except those that the pattern shows to be an overflowed number, which it captures first. */
export function refusingStars(pattern: RegExp, what: string, onComment: OnComment): OnComment {
  return (comment, line) => {
    const stars = pattern.exec(comment);
    if (stars) throw notANumber(stars[1], what, line);
    onComment(comment, line);
  };
}

export function endsEarly(scanner: Scanner, where: string): InputError {
  if (!/\S/.test(scanner.text)) return new InputError("the file is empty", 1);
  const line = scanner.text.endsWith("\n") ? scanner.line - 1 : scanner.line;
  return new InputError(`the file is cut off: it ends ${where}`, line);
}
