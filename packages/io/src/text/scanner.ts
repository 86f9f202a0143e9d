import { InputError } from "@sdproj/model";
import { finiteNumber, notANumber } from "./number.js";

const [TAB, NEWLINE, SPACE, PLUS, MINUS, POINT, ZERO] = [9, 10, 32, 43, 45, 46, 48];
const [UPPER_E, LOWER_E, NO_BREAK_SPACE] = [69, 101, 160];
const [WORD, BLANK, END, COMMENT] = [0, 1, 2, 3];

/** An integer below 2^53 times or over one of these is correctly rounded, since both are exact. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Walks over the numbers of a text without splitting it into lines or tokens. */
export class Scanner {
  at = 0;
  line = 1;
  private readonly classes = new Uint8Array(256);

  /** `punctuation` counts as white space. Each of `comments` hides the rest of its line. */
  constructor(
    readonly text: string,
    punctuation: string,
    comments: string,
  ) {
    for (const code of [TAB, 11, 12, SPACE, NO_BREAK_SPACE]) this.classes[code] = BLANK;
    for (const mark of punctuation) this.classes[mark.charCodeAt(0)] = BLANK;
    for (const mark of comments) this.classes[mark.charCodeAt(0)] = COMMENT;
    this.classes[NEWLINE] = END;
  }

  private classAt(at: number): number {
    if (at >= this.text.length) return END;
    const code = this.text.charCodeAt(at);
    return code < 256 ? this.classes[code] : WORD;
  }

  /** Moves to the next field of this line. False at a comment or the line's end. */
  hasField(): boolean {
    let at = this.at;
    let kind = this.classAt(at);
    while (kind === BLANK) kind = this.classAt(++at);
    this.at = at;
    return kind === WORD;
  }

  /** Moves to the next field on any line, showing each comment on the way to `onComment`. False at the end. */
  seekField(onComment?: (comment: string, line: number) => void): boolean {
    while (!this.hasField()) {
      if (this.classAt(this.at) === COMMENT) {
        const comment = this.takeLine();
        onComment?.(comment, this.line);
      }
      if (this.at >= this.text.length) return false;
      this.at++;
      this.line++;
    }
    return true;
  }

  /** The rest of this line, stopping before its line break. */
  takeLine(): string {
    const start = this.at;
    const end = this.text.indexOf("\n", start);
    this.at = end < 0 ? this.text.length : end;
    return this.text.slice(start, this.at);
  }

  /** The field at the current position. */
  word(): string {
    const start = this.at;
    while (this.classAt(this.at) === WORD) this.at++;
    return this.text.slice(start, this.at);
  }

  /** The next field of this line, which must be a finite number. */
  number(what: string): number {
    if (!this.hasField()) throw this.missing(what);
    const { text } = this;
    const { length } = text;
    let at = this.at;
    const first = text.charCodeAt(at);
    if (first === MINUS || first === PLUS) at++;
    const digitsStart = at;
    let mantissa = 0;
    let point = -1;
    let code = 0;
    for (; at < length; at++) {
      code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) mantissa = mantissa * 10 + (code - ZERO);
      else if (code === POINT && point < 0) point = at;
      else break;
    }
    let wellFormed = at - digitsStart > (point < 0 ? 0 : 1);
    let power = point < 0 ? 0 : point + 1 - at;
    if (code === LOWER_E || code === UPPER_E) {
      const sign = text.charCodeAt(++at);
      if (sign === MINUS || sign === PLUS) at++;
      const exponentStart = at;
      let exponent = 0;
      for (; at < length; at++) {
        code = text.charCodeAt(at);
        if (code < ZERO || code > ZERO + 9) break;
        exponent = exponent * 10 + (code - ZERO);
      }
      wellFormed &&= at > exponentStart;
      power += sign === MINUS ? -exponent : exponent;
    }
    if (!wellFormed || this.classAt(at) === WORD) return finiteNumber(this.word(), what, this.line);
    if (mantissa > Number.MAX_SAFE_INTEGER || power > 22 || power < -22) {
      const value = Number(text.slice(this.at, at));
      if (!Number.isFinite(value)) throw notANumber(this.word(), what, this.line);
      this.at = at;
      return value;
    }
    this.at = at;
    const size = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    return first === MINUS ? -size : size;
  }

  /** The next field of this line, which must be a whole number from `least` to `most`. */
  integer(what: string, least: number, most: number): number {
    const value = this.number(what);
    if (!Number.isInteger(value)) throw this.error(`${what} ${value} is not a whole number`);
    if (value >= least && value <= most) return value;
    const range = most < least ? "none are declared" : `it must be from ${least} to ${most}`;
    throw this.error(`${what} ${value} is out of range: ${range}`);
  }

  error(message: string): InputError {
    return new InputError(message, this.line);
  }

  private missing(what: string): InputError {
    const rest = this.takeLine();
    const overflow = /^\*{2,}/.exec(rest);
    if (overflow) return notANumber(overflow[0], what, this.line);
    const isLast = !/\S/.test(this.text.slice(this.at));
    return this.error(`${what} is missing${isLast ? ": the last line is cut off" : ""}`);
  }
}
