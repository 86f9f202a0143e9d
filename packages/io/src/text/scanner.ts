import { InputError } from "@sdproj/model";
import { finiteNumber, notANumber, plainNumber } from "./number.js";

const [TAB, NEWLINE, SPACE, NO_BREAK_SPACE] = [9, 10, 32, 160];
const [WORD, BLANK, END, COMMENT] = [0, 1, 2, 3];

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
    const start = this.at;
    let end = start + 1;
    while (this.classAt(end) === WORD) end++;
    this.at = end;
    const value = plainNumber(this.text, start, end);
    return Number.isFinite(value) ? value : finiteNumber(this.text.slice(start, end), what, this.line);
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
